<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ssXXX} %level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <!-- Libraries log routine retries as warnings and errors, so they are silent unless HASTEN_LOG names a level. -->
  <logger name="dev.hasten" level="${HASTEN_LOG:-WARN}"/>
  <logger name="kafka.log" level="${HASTEN_LOG:-ERROR}"/>
  <logger name="org.apache.kafka.storage" level="${HASTEN_LOG:-ERROR}"/>
  <logger name="org.apache.kafka.server.fault" level="${HASTEN_LOG:-ERROR}"/>
  <root level="${HASTEN_LOG:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
