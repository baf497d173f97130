@echo off
rem Starts Pitland from the folder "lib" beside this file, or from the one that a checkout's pitland.cmd names.
setlocal EnableExtensions DisableDelayedExpansion
if defined PITLAND_LIB goto located

rem java.exe loses the characters that the system's code page lacks. So the arguments go in a variable, and the
rem folder goes by its short name.
set PITLAND_ARGUMENTS=%*
set "PITLAND_FIRST=%~1"
set "PITLAND_EXTENSION=%~x1"
set "PITLAND_LIB=%~sdp0lib"

:located
set "BIN="
if defined JAVA_HOME if exist "%JAVA_HOME%\bin\java.exe" set "BIN=%JAVA_HOME%\bin\"
if defined BIN goto found
for %%j in (java.exe) do if not "%%~$PATH:j"=="" goto found
goto no_java

:found
if not defined PITLAND_FIRST goto window
if "%PITLAND_FIRST%"=="--sample" goto window
rem Only the optimising compiler uses the processor's instructions for SHA.
if "%PITLAND_FIRST%"=="checksum" set "PITLAND_OPTS=-XX:TieredStopAtLevel=4 %PITLAND_OPTS%"
rem No command has an extension.
if defined PITLAND_EXTENSION if exist "%PITLAND_FIRST%" goto window

"%BIN%java.exe" "@%PITLAND_LIB%\common.args" "@%PITLAND_LIB%\command.args" %PITLAND_OPTS% -cp "%PITLAND_LIB%\*" org.pitland.Main
set "STATUS=%ERRORLEVEL%"
if not "%STATUS%"=="1" exit /b %STATUS%
rem A Java that is too old fails with this status too.
"%BIN%java.exe" --dry-run -cp "%PITLAND_LIB%\pitland.jar" org.pitland.cli.InstalledHelp >nul 2>&1
if errorlevel 1 goto no_java
exit /b 1

:window
"%BIN%java.exe" --dry-run -cp "%PITLAND_LIB%\pitland.jar" org.pitland.cli.InstalledHelp >nul 2>&1
if errorlevel 1 goto no_java
start "" "%BIN%javaw.exe" "@%PITLAND_LIB%\common.args" "@%PITLAND_LIB%\window.args" %PITLAND_OPTS% -cp "%PITLAND_LIB%\*" org.pitland.Main
exit /b 0

:no_java
echo pitland: Java 17 or later is needed. Install it with: winget install EclipseAdoptium.Temurin.17.JRE 1>&2
rem After a double click this console would close before it could be read.
if not defined PITLAND_FIRST pause
exit /b 1
