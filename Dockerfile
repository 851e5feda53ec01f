# One service's image. After 'mvn package':
#   docker build --build-arg SERVICE=window -t myostream/window-service:0.1.0 .
FROM eclipse-temurin:17-jre
ARG SERVICE
# XGBoost, for the model gradient-boosting, needs OpenMP.
RUN ["/bin/bash", "-c", "if [[ $SERVICE == training ]] && type -p apt-get; then apt-get update && apt-get install -y --no-install-recommends libgomp1 && rm -r /var/lib/apt/lists; fi"]
COPY ${SERVICE}-service/target/quarkus-app /app
# Only /tmp is written to. The native libraries are unpacked there, so it must allow executables.
# With under 2 GB or two cores, Java would otherwise choose the serial collector and its long pauses.
ENV QUARKUS_HTTP_HOST=0.0.0.0 \
    QUARKUS_HTTP_PORT=8080 \
    DJL_CACHE_DIR=/tmp/djl \
    JDK_JAVA_OPTIONS="-XX:MaxRAMPercentage=50 -XX:+AlwaysActAsServerClassMachine -XX:MaxGCPauseMillis=20 -XX:+ExitOnOutOfMemoryError --add-modules=jdk.incubator.vector"
USER 10001:10001
WORKDIR /app
EXPOSE 8080
ENTRYPOINT ["java", "-jar", "/app/quarkus-run.jar"]
