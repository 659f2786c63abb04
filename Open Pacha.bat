@echo off
rem Double-click this on Windows. It finds a Python that will do, and opens Pacha with it.
setlocal
pushd "%~dp0"
if not exist run.py (
  echo Unpack the whole folder first: right-click the ZIP file, and choose Extract All.
  goto stay_open
)

set "CHECK=import sys; sys.exit(sys.version_info < (3, 11))"
set "PYTHON=py -3"
%PYTHON% -c "%CHECK%" >nul 2>nul && goto run
set "PYTHON=python"
%PYTHON% -c "%CHECK%" >nul 2>nul && goto run
set "PYTHON=uv run --no-project --python 3.11 python"
where uv >nul 2>nul && goto run
echo Pacha needs Python 3.11 or newer, and this computer has none.
echo Install it from https://www.python.org/downloads/ and then double-click this file again.
goto stay_open

:run
%PYTHON% run.py && exit /b 0

:stay_open
pause
exit /b 1
