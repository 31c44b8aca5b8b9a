<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pathproof-containerlab</artifactId>
  <description>The lab: its topology, a runner for network namespaces, the demo and the tests with real routers.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>2.0.8</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>pathproof-lab</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <!-- The labs run the packaged agent. -->
            <id>default-test</id>
            <phase>integration-test</phase>
            <configuration>
              <!-- A lab mostly waits for probes and routers, and each is sealed from the others. -->
              <forkCount>5</forkCount>
              <runOrder>alphabetical</runOrder>
              <environmentVariables>
                <!-- No agent here lives long enough to repay the optimising compiler. -->
                <PATHPROOF_JAVA_OPTS>-XX:TieredStopAtLevel=1</PATHPROOF_JAVA_OPTS>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
