FROM eclipse-temurin:17-jdk AS build
WORKDIR /source
COPY . .
RUN ./mvnw --batch-mode --no-transfer-progress -Dlauncher --projects cli --also-make package

FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 hasten && install --directory --owner hasten /data
COPY --from=build /source/cli/target/launcher/lib /opt/hasten/lib
COPY --from=build /source/cli/target/launcher/hasten.jar /opt/hasten/
COPY cli/src/dist/bin/hasten /opt/hasten/bin/
COPY examples /opt/hasten/examples
USER hasten
ENV HASTEN_CACHE=/data/cache HASTEN_DATA=/data HASTEN_HOST=0.0.0.0
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["/opt/hasten/bin/hasten"]
CMD ["run", "/opt/hasten/examples/models"]
