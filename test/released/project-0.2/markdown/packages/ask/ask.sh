#!/usr/bin/env bash
while read -r -p "$1" line; do echo "you said $line"; done
