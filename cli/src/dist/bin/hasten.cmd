@echo off
rem Runs Hasten. JAVA_OPTS passes options to Java, such as -Xmx8g.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" -XX:MaxRAMPercentage=50 %JAVA_OPTS% -jar "%~dp0..\hasten.jar" %*
if %errorlevel% equ 9009 echo hasten: Java was not found. Install Java, version 17 or newer, or set JAVA_HOME to it. 1>&2
exit /b %errorlevel%
