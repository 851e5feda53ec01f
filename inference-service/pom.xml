<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
  </parent>
  <artifactId>myostream-inference-service</artifactId>
  <description>Windows to gestures.</description>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-classifier</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
    <dependency><groupId>org.tribuo</groupId><artifactId>tribuo-util-onnx</artifactId><version>4.3.2</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <!-- A fixed heap, so that growth of the process is native memory. -->
        <configuration><argLine>-Xms256m -Xmx256m -XX:+AlwaysPreTouch</argLine></configuration>
      </plugin>
      <plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
