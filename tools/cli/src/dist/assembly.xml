<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>package</id>
  <formats><format>tar.gz</format></formats>
  <fileSets>
    <fileSet><directory>src/dist/bin</directory><outputDirectory>bin</outputDirectory><fileMode>0755</fileMode></fileSet>
    <fileSet>
      <directory>target</directory>
      <outputDirectory>cli</outputDirectory>
      <includes><include>myostream.jar</include><include>lib/*.jar</include></includes>
      <!-- The launcher takes these from the system. -->
      <excludes>
        <exclude>lib/pytorch-native-cpu*</exclude>
        <exclude>lib/onnxruntime*</exclude>
        <exclude>lib/rocksdbjni*</exclude>
        <exclude>lib/kafka-clients*</exclude>
        <exclude>lib/zstd-jni*</exclude>
      </excludes>
    </fileSet>
    <fileSet><directory>../standalone/target/quarkus-app</directory><outputDirectory>system</outputDirectory></fileSet>
    <fileSet>
      <directory>../..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>docs/**</include>
        <include>helm/**</include>
        <include>examples/python/*.py</include>
        <include>examples/src/**</include>
        <include>schemas/src/main/avro/*</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
