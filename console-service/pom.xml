<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
  </parent>
  <artifactId>myostream-console-service</artifactId>
  <description>The web page, device status and the live feeds.</description>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version></dependency>
  <dependency><groupId>io.myostream</groupId><artifactId>myostream-recordings</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>org.webjars.npm</groupId><artifactId>uplot</artifactId><version>1.6.30</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-platform</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><groupId>io.quarkus</groupId><artifactId>quarkus-maven-plugin</artifactId></plugin>
    </plugins>
  </build>
</project>
