<!--
  Ant builds an archive for each platform from the archive for all of them: ./mvnw package -Dplatform=TARGET.

  OR-Tools and RocksDB hold nearly all of the native code, so only they are cut down. OR-Tools has a jar for each
  platform. RocksDB has none for Linux on aarch64, so its one jar is packed again with a single native library.
  The manifest still names the jars that are left out, and Java passes over those.
-->
<project name="platforms">
  <target name="all" depends="linux-x86-64, linux-aarch64, macos-x86-64, macos-aarch64, windows-x86-64"/>

  <target name="linux-x86-64" depends="unpack">
    <archive platform="linux-x86-64" ortools="linux-x86-64" rocksdb="linux64.so"/>
  </target>
  <target name="linux-aarch64" depends="unpack">
    <archive platform="linux-aarch64" ortools="linux-aarch64" rocksdb="linux-aarch64.so"/>
  </target>
  <target name="macos-x86-64" depends="unpack">
    <archive platform="macos-x86-64" ortools="darwin-x86-64" rocksdb="osx-x86_64.jnilib"/>
  </target>
  <target name="macos-aarch64" depends="unpack">
    <archive platform="macos-aarch64" ortools="darwin-aarch64" rocksdb="osx-arm64.jnilib"/>
  </target>
  <target name="windows-x86-64" depends="unpack">
    <archive platform="windows-x86-64" ortools="win32-x86-64" rocksdb="win64.dll"/>
  </target>

  <!-- Maven gives the properties "build" and "release", as in cli/target and hasten-1.0.0. -->
  <property name="work" value="${build}/platforms"/>
  <property name="whole" value="${work}/${release}"/>

  <target name="unpack">
    <delete dir="${work}"/>
    <untar src="${build}/${release}.tar.gz" dest="${work}" compression="gzip"/>
    <pathconvert property="rocksdb.jar">
      <fileset dir="${whole}/lib" includes="rocksdbjni-*.jar"/>
    </pathconvert>
    <basename property="rocksdb.name" file="${rocksdb.jar}"/>
  </target>

  <macrodef name="archive">
    <attribute name="platform"/>
    <attribute name="ortools"/>
    <attribute name="rocksdb"/>
    <sequential>
      <fail message="OR-Tools or RocksDB has no native library for @{platform} under the name in platforms.xml.">
        <condition>
          <resourcecount when="ne" count="2">
            <resources>
              <fileset dir="${whole}/lib" includes="ortools-@{ortools}-*.jar"/>
              <zipfileset src="${rocksdb.jar}" includes="librocksdbjni-@{rocksdb}"/>
            </resources>
          </resourcecount>
        </condition>
      </fail>

      <!-- PlatformCheck reads this file at each start. -->
      <echo file="${work}/@{platform}/platform" message="@{platform}"/>
      <copy todir="${work}/@{platform}">
        <fileset dir="${whole}" includes="lib/ortools-@{ortools}-*.jar"/>
      </copy>
      <zip destfile="${work}/@{platform}/lib/${rocksdb.name}">
        <zipfileset src="${rocksdb.jar}" excludes="librocksdbjni-*"/>
        <zipfileset src="${rocksdb.jar}" includes="librocksdbjni-@{rocksdb}"/>
      </zip>

      <delete file="${build}/${release}-@{platform}.tar.gz"/>
      <tar destfile="${build}/${release}-@{platform}.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="${whole}" prefix="${release}" includes="bin/*" filemode="755"/>
        <tarfileset dir="${whole}" prefix="${release}"
            excludes="bin/*, lib/rocksdbjni-*, lib/ortools-linux-*, lib/ortools-darwin-*, lib/ortools-win32-*"/>
        <tarfileset dir="${work}/@{platform}" prefix="${release}" includes="platform, lib/*"/>
      </tar>
    </sequential>
  </macrodef>
</project>
