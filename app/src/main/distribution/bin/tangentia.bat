@echo off
rem Runs Tangentia. JAVA_HOME chooses the JVM, and JAVA_OPTS adds options such as -Xmx8g.
setlocal
set "TANGENTIA_JAVA=java"
if defined JAVA_HOME set "TANGENTIA_JAVA=%JAVA_HOME%\bin\java"

set "TANGENTIA_HOME=%~dp0.."
if exist "%TANGENTIA_HOME%\lib\tangentia-app.jar" goto run
rem This file or its folder is a link, and Windows removes ".." from a path before it follows links.
set "TANGENTIA_SELF=%~f0"
for /f "usebackq delims=" %%h in (`powershell -NoProfile -Command "$f = Get-Item -LiteralPath $env:TANGENTIA_SELF; if ($f.Target) { $f = Get-Item -LiteralPath ([IO.Path]::Combine($f.DirectoryName, @($f.Target)[0])) }; $d = Get-Item -LiteralPath $f.DirectoryName; if ($d.Target) { [IO.Path]::Combine($d.Parent.FullName, @($d.Target)[0]) } else { $d.FullName }"`) do set "TANGENTIA_HOME=%%h\.."

:run
rem The JVM logs and complains to standard output, which belongs to the result.
set "TANGENTIA_OPTIONS=-Xlog:disable -XX:+DisplayVMOutputToStderr -XX:MaxRAMPercentage=70 --enable-native-access=ALL-UNNAMED"
rem From Java 24, the libraries for MAT files and Spark would make the JVM warn.
set "TANGENTIA_OPTIONS=%TANGENTIA_OPTIONS% -Dsun.misc.unsafe.memory.access=allow"
"%TANGENTIA_JAVA%" %TANGENTIA_OPTIONS% "-Dtangentia.plugins=%TANGENTIA_HOME%\plugins" %JAVA_OPTS% -jar "%TANGENTIA_HOME%\lib\tangentia-app.jar" %*
set "TANGENTIA_STATUS=%ERRORLEVEL%"
if "%TANGENTIA_STATUS%"=="0" exit /b 0
if "%TANGENTIA_STATUS%"=="2" exit /b 2

rem A JVM that cannot start exits with 1, which here means "not converged". A trial tells them apart.
"%TANGENTIA_JAVA%" --dry-run %TANGENTIA_OPTIONS% %JAVA_OPTS% -jar "%TANGENTIA_HOME%\lib\tangentia-app.jar" <nul >nul 2>&1
if "%ERRORLEVEL%"=="0" exit /b %TANGENTIA_STATUS%
>&2 echo tangentia: Java could not start. Java 17 or later is needed, with valid options in JAVA_OPTS.
exit /b 2
