#!/usr/bin/env bash
# debian_extensions.sh SUITE[:by-name]…: prints src/target/shipped/debian.txt, the bundled extensions
# that Debian's own packages ship. Nothing is installed. For x86_64.
#
# It finds the packages in each suite's index of contents, and reads the identifiers from the packages.
# With `:by-name` it needs only the index of packages. It then looks into those that the suites before
# gave, and into each `libreoffice-*` that is not built from LibreOffice's own source.
#
# apt checks each index and package against Debian's keyring. If one fails, nothing is printed.
set -euo pipefail
[ $# -gt 0 ] || { echo "usage: debian_extensions.sh SUITE[:by-name]…" >&2; exit 2; }
folder=usr/lib/libreoffice/share/extensions
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | awk '/\/debian\/$/ && !seen++')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

by_contents() {
  /usr/lib/apt/apt-helper cat-file lists/*Contents-* | LC_ALL=C grep "^$folder/" | sed 's#.*/##'
}

by_name() {
  apt-cache -c config dumpavail | awk -v RS= -v known=" $(cut -f1 "$scratch/rows" | xargs) " '
    index(known, " " $2 " ") || ($2 ~ /^libreoffice-/ && !/\nSource: libreoffice[ \n]/) { print $2 }'
}

list() {
  local suite=${1%:by-name} apt=$scratch/${1%:by-name} find=by_contents contents=true
  local packages package path directory description identifier
  [ "$suite" = "$1" ] || find=by_name contents=false
  mkdir -p "$apt/lists/partial"
  cd "$apt"
  touch status
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main contrib non-free" >sources.list
  cat >config <<END
Dir { State "$apt"; State::status "$apt/status"; Cache "$apt"; }
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Etc { sourcelist "$apt/sources.list"; sourceparts "/dev/null"; }
APT::Sandbox::User "$(id -un)";
Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
Acquire::IndexTargets::deb::Contents-deb {
  MetaKey "\$(COMPONENT)/Contents-\$(ARCHITECTURE)"; KeepCompressed "true"; DefaultEnabled "$contents";
}
#clear APT::Update::Post-Invoke-Success;
END
  apt-get -qq -c config update --error-on=any
  packages=$("$find" | sort -u)
  for package in $packages; do
    apt-get -qq -c config download "$package"
    dpkg -x "$package"_*.deb "$package"
    for path in "$package/$folder"/*; do
      [ -e "$path" ] || [ -L "$path" ] || continue
      directory=${path##*/} description=$path/description.xml identifier=
      if [ -e "$description" ]; then
        identifier=$(xmllint --xpath 'string(/*/*[local-name()="identifier"]/@value)' "$description")
      fi
      printf '%s\t%s\t%s\n' "$package" "$directory" "${identifier:-org.openoffice.legacy.$directory}"
    done
  done
}

touch "$scratch/rows"
for suite; do list "$suite" >>"$scratch/rows"; done
echo "# Package, directory and identifier. To write it again: scripts/debian_extensions.sh $*"
LC_ALL=C sort -u "$scratch/rows"
