<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pathproof-bench</artifactId>
  <description>Benchmarks. They run in the lab, and no test asserts their times.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-containerlab</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-testkit</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>pathproof-bench</finalName>
  </build>
</project>
