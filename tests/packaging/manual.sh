# Every link of the installed manual leads to an installed file, and to a heading if it names one.
source "$(dirname "$0")/common.sh"
install_package

anchors() { sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }

fence='`\{3\}'
links=0
for page in "$prefix"/share/doc/n4mcl/{README.md,docs/*.md}; do
  while IFS='#' read -r file anchor; do
    [[ $file != http* ]] || continue
    target=$page
    [[ -z $file ]] || target=$(dirname "$page")/$file
    [[ -e $target ]] || fail "${page##*/} links to $file, which is not installed"
    [[ -z $anchor ]] || grep -qx -- "$anchor" <<<"$(anchors "$target")" || fail "${page##*/} links to $file#$anchor"
    links=$((links + 1))
  done < <(sed "/^$fence/,/^$fence/d" "$page" | grep -o '\]([^ )]*)' | sed 's/^](//; s/)$//')
done
((links > 0)) || fail "no link was found"
