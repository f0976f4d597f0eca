<?xml version="1.0" encoding="UTF-8"?>
<!-- A project of your own. Run `./mvnw install` in Hasten first, and then `mvn compile exec:java` here. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>uses-hasten</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <hasten.version>0.2.0</hasten.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.hasten</groupId>
      <artifactId>hasten-ingest</artifactId>
      <version>${hasten.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.hasten</groupId>
      <artifactId>hasten-controller</artifactId>
      <version>${hasten.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <configuration>
          <mainClass>example.Solve</mainClass>
          <cleanupDaemonThreads>false</cleanupDaemonThreads>
        </configuration>
        <executions>
          <execution>
            <id>follow</id>
            <configuration>
              <mainClass>example.Follow</mainClass>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
