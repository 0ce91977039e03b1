@echo off
rem Runs Tangentia. JAVA_HOME chooses the JVM, and JAVA_OPTS adds options such as -Xmx8g.
setlocal
set "TANGENTIA_JAVA=java"
if defined JAVA_HOME set "TANGENTIA_JAVA=%JAVA_HOME%\bin\java"
"%TANGENTIA_JAVA%" -Xlog:disable -XX:MaxRAMPercentage=70 --enable-native-access=ALL-UNNAMED "-Dtangentia.plugins=%~dp0..\plugins" %JAVA_OPTS% -jar "%~dp0..\lib\tangentia-app.jar" %*
exit /b %ERRORLEVEL%
