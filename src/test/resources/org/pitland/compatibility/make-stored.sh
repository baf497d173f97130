#!/bin/sh
# Makes stored-0.1.0.zip with the classes of release 0.1.0. README.md says what the archive holds.
# Usage: make-stored.sh CLASS_PATH ARCHIVE
set -eu
class_path=$1
archive=$(realpath "$2")
export SOURCE_DATE_EPOCH=1700000000 LC_ALL=C.UTF-8 TZ=UTC
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/stored/expected"
cd "$work/stored"

pitland() {
    java -XX:TieredStopAtLevel=1 -cp "$class_path" org.pitland.Main "$@" >/dev/null
}

# Lists a folder as StoredFilesTest does. The expected content so comes from the sources, and not from Pitland.
expect() {
    (
        cd "../$1"
        find . -mindepth 1 -type d -printf '%P/\n'
        find . -type l -printf '%P -> %l\n'
        find . -type f -printf '%P\n' | while read -r file; do
            echo "$file $(sha256sum <"$file" | cut -d ' ' -f 1)"
        done
    ) >"expected/$1.txt"
}

# The second tree is the first with a file added, and the third is the second with a file removed.
mkdir -p ../first/docs/deep ../first/void
echo alpha >../first/a.txt
yes 'A file of many blocks.' | head -n 3000 | cat -n >../first/big.txt
seq 900 >../first/docs/deep/Привет.txt
: >../first/docs/empty
ln ../first/a.txt ../first/docs/hard
ln -s docs/deep ../first/link
cp -a ../first ../second
seq 5 5 4000 >../second/added.txt
cp -a ../second ../third
rm ../third/big.txt
cp -a ../first ../joliet
rm ../joliet/link
cp -a ../second ../large
for part in 1 2 3; do
    yes "Part $part." | head -c 400000 >"../large/part$part.txt"
done
mkdir ../flat
seq 300 >../flat/intro.prg
seq 700 >../flat/notes.seq
seq 1000 1199 >../flat/table.rel50
cp -a ../flat ../nested
mkdir ../nested/games
seq 2 2 900 >../nested/games/maze.prg
mkdir ../partitioned
cp -a ../nested '../partitioned/partition 1'
for tree in first second third joliet large flat nested partitioned; do
    expect $tree
done

for medium in hd worm mo cd cdr cdrw dvd dvdr dvdrw dvdram bd bdr bdre; do
    pitland create -m $medium --size 6M --label "Stored $medium" $medium.img ../first
done
pitland create --bridge --label Bridge bridge.iso ../first
pitland create --size 2M edited.img ../first
pitland create -m dvdr generations.img ../first
pitland create -m worm --size 2M history.img ../first
pitland create --bridge --label 'Edited bridge' edited-bridge.iso ../first
genisoimage -quiet -input-charset utf-8 -R -J -V PLAIN -o plain.iso ../first
for image in edited.img generations.img history.img edited-bridge.iso plain.iso; do
    pitland add $image ../second/added.txt
    pitland rm $image big.txt
done
pitland boot --bios added.txt edited-bridge.iso
pitland boot --bios added.txt plain.iso

for type in d64 d40 d71 d80 d82; do
    pitland create --label STORED disk.$type ../flat
done
for type in d81 dnp d1m d2m d4m; do
    pitland create --label STORED disk.$type ../nested
done
cp disk.d64 scratched.d64
pitland add scratched.d64 ../nested/games/maze.prg
pitland rm scratched.d64 maze.prg

pitland set create --size 1200K --label Spanning spanning ../large
pitland set create --size 1200K --label Standalone --standalone standalone ../large

# The save is killed at its third sync of the image: the integrity mark and the new directory are written by then.
pitland create --size 2M interrupted.img ../first
strace -f -qq -o /dev/null -P "$PWD/interrupted.img" -e trace=fsync,fdatasync -e inject=fsync,fdatasync:signal=KILL:when=3 \
    java -cp "$class_path" org.pitland.Main add interrupted.img ../second/added.txt || true
test -s interrupted.img.pitland-journal

cat >../WriteSettings.java <<'JAVA'
import java.nio.file.Path;
import java.util.List;
import org.pitland.ui.kit.Settings;

class WriteSettings {
    public static void main(String[] arguments) {
        Settings settings = new Settings(Path.of("window.properties"));
        List.of("dark", "verify", "window.maximized").forEach(key -> settings.put(key, true));
        settings.put("preview", false);
        settings.put("split.side", 0.3);
        settings.put("split.lower", 0.6);
        settings.put("split.changes", 0.4);
        settings.put("window.x", -20.0);
        settings.put("window.y", 35.0);
        settings.put("window.width", 1100.0);
        settings.put("window.height", 700.0);
        settings.putList("recent", List.of("/discs/Привет мир.iso", "C:\\discs\\a=b.d64"));
        settings.putList("bookmarks./discs/Привет мир.iso", List.of("32768 Recognition", "524288 Anchor"));
        settings.save();
    }
}
JAVA
java -cp "$class_path" ../WriteSettings.java

rm -f "$archive"
zip -9 -q -r -X "$archive" .
