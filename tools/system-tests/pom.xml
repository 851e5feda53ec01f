<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.myostream</groupId><artifactId>myostream-parent</artifactId><version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>myostream-system-tests</artifactId>
  <description>Tests of the packaged services and the command, against a real broker.</description>

  <properties>
    <may.use.services>true</may.use.services>
    <may.use.libtorch>true</may.use.libtorch>
    <side.by.side>true</side.by.side>
    <!-- For the command and the systems that it starts, which end before the optimising compiler pays
         back. Without it the vector kernels are slow, and 16 bytes makes them choose the scalar ones. -->
    <command.java.opts>-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -XX:+UseSerialGC -XX:MaxVectorSize=16</command.java.opts>
  </properties>

  <dependencies>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-standalone</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency>
      <groupId>io.myostream</groupId><artifactId>myostream-cli</artifactId><version>${project.version}</version>
      <scope>test</scope>
      <!-- The services bring a logging back end of their own. -->
      <exclusions><exclusion><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId></exclusion></exclusions>
    </dependency>
    <dependency><groupId>io.myostream</groupId><artifactId>myostream-examples</artifactId><version>${project.version}</version><type>pom</type><scope>test</scope></dependency>
    <dependency><groupId>org.seleniumhq.selenium</groupId><artifactId>selenium-chrome-driver</artifactId><version>4.43.0</version><scope>test</scope></dependency>
    <dependency>
      <!-- Only for its copy of axe.min.js. -->
      <groupId>com.deque.html.axe-core</groupId><artifactId>selenium</artifactId><version>4.11.1</version><scope>test</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency><groupId>com.marcnuri.helm-java</groupId><artifactId>helm-java</artifactId><version>0.0.21</version><scope>test</scope></dependency>
    <dependency><groupId>io.fabric8</groupId><artifactId>kubernetes-client-api</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.awaitility</groupId><artifactId>awaitility</artifactId><version>4.3.0</version><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.testcontainers</groupId><artifactId>testcontainers-kafka</artifactId><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <!-- This JVM mostly waits, and the optimising compiler would take a core from the services. -->
          <argLine>-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -XX:+UseSerialGC</argLine>
          <environmentVariables>
            <JAVA_OPTS>${command.java.opts}</JAVA_OPTS>
            <KUBECONFIG>${project.basedir}/src/test/resources/no-cluster.yaml</KUBECONFIG>
          </environmentVariables>
          <systemPropertyVariables>
            <junit.jupiter.testclass.order.default>org.junit.jupiter.api.ClassOrderer$OrderAnnotation</junit.jupiter.testclass.order.default>
            <!-- Only the classes marked @SideBySide get the second thread. -->
            <junit.jupiter.execution.parallel.enabled>${side.by.side}</junit.jupiter.execution.parallel.enabled>
            <junit.jupiter.execution.parallel.config.strategy>fixed</junit.jupiter.execution.parallel.config.strategy>
            <junit.jupiter.execution.parallel.config.fixed.parallelism>2</junit.jupiter.execution.parallel.config.fixed.parallelism>
            <junit.jupiter.execution.parallel.config.fixed.max-pool-size>2</junit.jupiter.execution.parallel.config.fixed.max-pool-size>
            <ai.djl.offline>true</ai.djl.offline>
            <project.version>${project.version}</project.version>
            <project.root>${maven.multiModuleProjectDirectory}</project.root>
            <java.util.logging.manager>org.jboss.logmanager.LogManager</java.util.logging.manager>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- One class at a time, since some report times, and with the JVM options that users get. -->
      <id>thorough</id>
      <properties><side.by.side>false</side.by.side><command.java.opts/></properties>
    </profile>
  </profiles>
</project>
