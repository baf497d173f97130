# The portable archive for a Windows that has Java. It holds no runtime, so any system can build it.
# installers/build reads this once the jar is built; the recipe sets $result.

build_windows_zip() {
    folder=$work/Pitland
    quietly mvn -B -Dquick -Djavafx.platform=win dependency:copy-dependencies -DincludeScope=runtime \
        -Dmdep.stripVersion=true -DoutputDirectory="$folder/lib"
    cp target/pitland.jar installers/jvm/*.args "$folder/lib"
    cp LICENSE "$folder/LICENSE.txt"
    cp -R README.md docs "$folder"
    cp installers/copyright "$folder/copyright.txt"
    sed 's/\r*$/\r/' installers/windows/pitland.cmd >"$folder/pitland.cmd"

    # Windows starts a jar that is double-clicked without a console. This one only names the others.
    {
        echo "Main-Class: org.pitland.Main"
        echo "Class-Path: "
        (cd "$folder" && printf '  %s\n' lib/*.jar)
    } >"$work/manifest"
    quietly "${jdk}jar" --create --file "$folder/Pitland.jar" --manifest "$work/manifest"

    result=$out/pitland-$version-windows-portable.zip
    rm -f "$result"
    quietly "${jdk}jar" --create --no-manifest --file "$result" -C "$work" Pitland
}
