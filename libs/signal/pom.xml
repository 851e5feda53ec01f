<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>myostream-signal</artifactId>
  <description>Filters, windows, features, spectrograms and recipes.</description>

  <dependencies>
    <dependency><groupId>uk.me.berndporr</groupId><artifactId>iirj</artifactId><version>1.7</version></dependency>
    <dependency><groupId>com.github.wendykierp</groupId><artifactId>JTransforms</artifactId><version>3.2</version></dependency>
    <dependency><groupId>net.jqwik</groupId><artifactId>jqwik</artifactId><version>1.9.3</version><scope>test</scope></dependency>
  </dependencies>
</project>
