<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
  </parent>
  <artifactId>myostream-window-service</artifactId>
  <description>The Kafka Streams topology that turns frames into windows.</description>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-signal</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-signal-vector</artifactId><version>${project.version}</version><scope>runtime</scope></dependency>
    <dependency><groupId>io.quarkus</groupId><artifactId>quarkus-kafka-streams</artifactId></dependency>
    <dependency><groupId>org.apache.kafka</groupId><artifactId>kafka-streams-test-utils</artifactId><scope>test</scope></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
