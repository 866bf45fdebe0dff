#!/bin/sh
# Prefers the solution whose element numbers add up to less.
total() { echo $(($(echo "$1" | tr , +) + 0)); }

while IFS='[]' read -r _ a _ b _; do
    a=$(total "$a") b=$(total "$b")
    if [ "$a" -lt "$b" ]; then echo '<'; elif [ "$a" -gt "$b" ]; then echo '>'; else echo '='; fi
done
