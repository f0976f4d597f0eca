@echo off
rem Runs Hasten. JAVA_OPTS passes options to Java, such as -Xmx8g.
setlocal

rem Java is the one in JAVA_HOME, which may have been set with quotes, or else the first on the PATH.
for %%j in (java.exe) do set "java=%%~$PATH:j"
if not defined JAVA_HOME goto run
set "java=%JAVA_HOME:"=%"
set "java=%java%\bin\java.exe"

:run
if not defined java goto noJava
if not exist "%java%" goto noJava
"%java%" -XX:MaxRAMPercentage=50 "-Dhasten.command=%~0" %JAVA_OPTS% -jar "%~dp0..\hasten.jar" %*
exit /b %errorlevel%

:noJava
echo hasten: Java was not found. Install Java, version 17 or newer, or set JAVA_HOME to it. 1>&2
exit /b 1
