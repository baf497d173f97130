# How the class-data archives are made. The launcher and installers/build read this.
# shellcheck shell=sh

# command_classes FOLDER JAVA [OPTION...]: runs the usual commands in a new folder, and lists what they load.
command_classes() (
    mkdir -p "$1/tree/folder" && cd "$1" && echo text >tree/folder/file || exit
    shift
    for words in "format --size=1M empty" "create -m dvd --bridge image tree" "add image tree" "info image" \
        "info --json empty" "ls -l -R image" "extract image out" "check image"; do
        # shellcheck disable=SC2086
        "$@" -XX:DumpLoadedClassList=list org.pitland.Main $words >&2 || exit
        cat list
    done
)

# jar_classes JAR...
jar_classes() {
    for jar in "$@"; do
        "${JAVA_HOME:+$JAVA_HOME/bin/}jar" tf "$jar"
    done | tr -d '\r' | sed -n '/module-info/d; s/\.class$//p'
}

# Joins the class lists on standard input into one that -Xshare:dump takes.
merge_classes() {
    sed 's/ id: [0-9]*//' | awk '!seen[$0]++'
}
