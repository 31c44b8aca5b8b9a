# Builds the checkout at $root when a source is newer than the last build. Prints only to stderr.

is_stale() {
  local built=$root/cli/target/pathproof.jar
  [ ! -f "$built" ] ||
    [ -n "$(find "$root"/pom.xml "$root"/*/pom.xml "$root"/*/src/main -newer "$built" -print -quit)" ] ||
    { [ -n "${1:-}" ] && [ ! -f "$root/$1" ]; }
}

# With an argument, also builds if that file is missing.
build_if_stale() {
  is_stale "$@" || return 0
  (
    # Two commands that start together must not build at once.
    flock 9
    is_stale "$@" || exit 0
    echo "pathproof: building..."
    cd "$root"
    ./mvnw --batch-mode --quiet -Dquick -Dmaven.test.skip package </dev/null || exit 1
    touch cli/target/pathproof.jar
  ) 9<"$root/mvnw" >&2
}

# run_lab_program JAR CLASS ARGUMENT...: builds if need be, and becomes a main class of the lab or the benchmarks.
run_lab_program() {
  local jar=$1 terminal=false
  shift
  [ ! -t 1 ] || terminal=true
  case ${2:-} in
    # A kept lab runs from the last build, and must be reachable even if the source no longer compiles.
    --stop | --enter) [ -f "$root/$jar" ] || build_if_stale "$jar" ;;
    *) build_if_stale "$jar" ;;
  esac
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC \
    -Dpathproof.root="$root" -Dpathproof.terminal=$terminal \
    -cp "$root/containerlab/target/*:$root/bench/target/*:$root/testkit/target/*:$root/cli/target/pathproof.jar" "$@"
}
