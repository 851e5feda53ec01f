<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
  </parent>
  <artifactId>myostream-training-service</artifactId>
  <description>The archive, training jobs, the model registry and deployments.</description>

  <properties>
    <may.use.libtorch>true</may.use.libtorch>
  </properties>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-learning</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
