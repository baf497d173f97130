@echo off
rem Runs Pitland from its checkout on Windows, building it first when the build is missing or stale.
setlocal EnableExtensions DisableDelayedExpansion
set PITLAND_ARGUMENTS=%*
set "PITLAND_FIRST=%~1"
set "PITLAND_EXTENSION=%~x1"
set "CHECKOUT=%~sdp0"
set "BUILD=%CHECKOUT%target\windows-launcher"
set "PITLAND_LIB=%BUILD%\lib"

rem The build keeps a copy of its sources, so xcopy can list those that are newer. Each has a drive's colon.
if not exist "%BUILD%\built" goto build
xcopy /d /s /l /i /y "%CHECKOUT%src\main" "%BUILD%\sources\src\main" >"%BUILD%\newer"
xcopy /d /s /l /i /y "%CHECKOUT%resources" "%BUILD%\sources\resources" >>"%BUILD%\newer"
xcopy /d /l /y "%CHECKOUT%pom.xml" "%BUILD%\sources" >>"%BUILD%\newer"
for /f "usebackq tokens=2 delims=:" %%f in ("%BUILD%\newer") do goto build
goto run

:build
for %%m in (mvn.cmd) do if "%%~$PATH:m"=="" goto no_maven
echo pitland: building, which takes a minute the first time 1>&2
if not exist "%CHECKOUT%target" mkdir "%CHECKOUT%target"
call mvn.cmd -B -f "%CHECKOUT%pom.xml" -Dquick -Dmaven.test.skip=true package <nul >"%CHECKOUT%target\build.log" 2>&1
if errorlevel 1 goto failed
rem The launcher runs a copy of its own, since Windows could not replace the jar of a running window.
if exist "%BUILD%" rmdir /s /q "%BUILD%"
xcopy /q /i /y "%CHECKOUT%target\lib" "%PITLAND_LIB%" >nul
if errorlevel 1 goto failed
copy /y "%CHECKOUT%target\pitland.jar" "%PITLAND_LIB%" >nul
if errorlevel 1 goto failed
copy /y "%CHECKOUT%installers\jvm\*.args" "%PITLAND_LIB%" >nul
for %%s in (src\main resources) do xcopy /s /q /i /y "%CHECKOUT%%%s" "%BUILD%\sources\%%s" >nul
copy /y "%CHECKOUT%pom.xml" "%BUILD%\sources" >nul
echo built>"%BUILD%\built"

:run
call "%CHECKOUT%installers\windows\pitland.cmd"
exit /b %ERRORLEVEL%

:no_maven
echo pitland: Maven and a JDK 17 or later are needed to build; install them, and put mvn on the PATH 1>&2
exit /b 1

:failed
echo pitland: the build failed; see "%CHECKOUT%target\build.log" 1>&2
exit /b 1
