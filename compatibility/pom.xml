<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pathproof-compatibility</artifactId>
  <description>Holds the product, from outside, to what each release offered and stored.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-containerlab</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <!-- These tests know the product only as a process. -->
      <exclusions>
        <exclusion>
          <groupId>org.pathproof</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <!-- They run the packaged product. -->
            <id>default-test</id>
            <phase>integration-test</phase>
            <configuration>
              <forkCount>2</forkCount>
              <environmentVariables>
                <PATHPROOF_JAVA_OPTS>-XX:TieredStopAtLevel=1</PATHPROOF_JAVA_OPTS>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
