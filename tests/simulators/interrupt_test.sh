#!/bin/bash
# Ctrl-C makes n4mcl-dispatch print its best dispatch. Usage: interrupt_test.sh PROGRAM CASE
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
mkfifo "$folder/case.m"
"$1" --json "$folder/case.m" >"$folder/out" &
program=$!
# The pipe opens once the program reads it, and the program cannot finish before it is closed.
exec 3>"$folder/case.m"
kill -INT "$program"
cat "$2" >&3
exec 3>&-
status=0
wait "$program" || status=$?
cat "$folder/out"
((status == 1))
grep -q '"message": "Interrupted' "$folder/out"
grep -q '"generator": 4, "bus": 60, "mw": 20,' "$folder/out"
