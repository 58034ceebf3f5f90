@echo off
rem Double-click to install the Excel add-in for this user. It needs no admin rights.
setlocal
chcp 65001 >nul
rem The project that this script came in is installed. xl-alb is never fetched by name.
cd /d "%LOCALAPPDATA%"
for %%P in ("%~dp0..") do set "PROJECT=%%~fP"
set "ENV=%LOCALAPPDATA%\xl-alb\env"
set "PYTHON=%ENV%\Scripts\python.exe"
set "RECENT=import sys; sys.exit(sys.version_info < (3, 11) or sys.maxsize < 2**32)"
if not exist "%PROJECT%\pyproject.toml" goto no_project

"%PYTHON%" -I -c "import pip" >nul 2>&1
if not errorlevel 1 goto install
set "BASE=py -3"
%BASE% -I -c "%RECENT%" >nul 2>&1
if not errorlevel 1 goto create
set "BASE=python"
%BASE% -I -c "%RECENT%" >nul 2>&1
if errorlevel 1 goto no_python

:create
%BASE% -I -m venv --clear "%ENV%"
if errorlevel 1 goto failed

:install
echo Installing xl-alb. This takes a few minutes.
echo 正在安装 xl-alb，需要几分钟...
"%PYTHON%" -I -m pip install --quiet --disable-pip-version-check "%PROJECT%"
if errorlevel 1 goto failed
"%PYTHON%" -I -m xl_alb install %*
if errorlevel 1 goto failed
"%PYTHON%" -I -m xl_alb doctor
pause
exit /b 0

:no_project
echo Extract the whole xl-alb folder from its zip file, then double-click udfs\install.cmd there.
echo 请先解压整个 xl-alb 文件夹，再双击其中的 udfs\install.cmd
pause
exit /b 1

:no_python
echo xl-alb needs 64-bit Python 3.11 or newer. Install it from python.org for your user only, then try again.
echo xl-alb 需要 64 位的 Python 3.11 或更高版本。请先仅为当前用户安装，然后重试。下载地址：python.org
pause
exit /b 1

:failed
echo The installation failed for the reason above. Close Excel, check the network, and try again.
echo 安装失败，原因见上。请关闭 Excel 并检查网络，然后再次双击 install.cmd
pause
exit /b 1
