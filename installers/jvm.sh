# How Pitland's JVM is started and its class-data archives are made. The launcher and installers/build read this.
# shellcheck shell=sh disable=SC2034

# Not every JDK and system has each option, and a warning about that would spoil a command's output.
common_options="-XX:+IgnoreUnrecognizedVMOptions -XX:-PrintWarnings -Xlog:disable"
# Moving the class-data archive to a random address would add a tenth of a second to the window's start.
common_options="$common_options -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0"
# What outlives one collection is mostly the volume's tree, so it is copied only once.
common_options="$common_options -XX:TieredStopAtLevel=1 -XX:MaxTenuringThreshold=0 -XX:+UseTransparentHugePages"
command_options="$common_options -XX:+UseParallelGC -Xmn64m -XX:-UsePerfData -Xss16m"
# A small young generation keeps each pause short, and the time ratio keeps that from swelling the heap.
# Later JDKs warn about JavaFX unless it is allowed the last two.
window_options="$common_options -XX:MaxGCPauseMillis=40 -XX:MaxNewSize=12m -XX:GCTimeRatio=1"
window_options="$window_options --enable-native-access=javafx.graphics --sun-misc-unsafe-memory-access=allow"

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
