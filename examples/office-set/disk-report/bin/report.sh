#!/bin/sh
# Writes how full the disks are into the file that it is given.
df -h >"$1"
