<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pathproof-checks</artifactId>
  <description>The checks for hijacks, leaks and bogons, the learned model, and where ASes are.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
