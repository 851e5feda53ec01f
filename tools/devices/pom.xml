<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>myostream-devices</artifactId>
  <description>Drivers for sensors and armbands, their emulators, and the gateway that sends their signal.</description>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-recordings</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-schemas</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>com.fazecast</groupId><artifactId>jSerialComm</artifactId><version>${jserialcomm.version}</version></dependency>
    <dependency><groupId>net.java.dev.jna</groupId><artifactId>jna</artifactId></dependency>
    <dependency><groupId>org.awaitility</groupId><artifactId>awaitility</artifactId><version>4.3.0</version><scope>test</scope></dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- conda's liblsl needs the C++ library beside it. -->
      <id>liblsl</id>
      <activation><property><name>env.MYOSTREAM_LIBLSL</name></property></activation>
      <build><plugins><plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration><environmentVariables><LD_LIBRARY_PATH>${env.MYOSTREAM_LIBLSL}</LD_LIBRARY_PATH></environmentVariables></configuration>
      </plugin></plugins></build>
    </profile>
  </profiles>
</project>
