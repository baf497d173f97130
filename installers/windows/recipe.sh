# UNTESTED. The Windows packages, built in Git Bash. installers/build reads this once the runtime is linked; each
# recipe sets $result.

# Pitland.exe opens the window, and pitland-cli.exe has a console. Names that differ only in case cannot coexist here.
package_windows() {
    { cat installers/windows/cli.properties && echo "java-options=--add-modules=ALL-SYSTEM $command_options"; } >$work/cli.properties
    package "$@" --app-version "$version" --icon installers/windows/pitland.ico \
        --add-launcher pitland-cli=$work/cli.properties
}

build_app_image() {
    package_windows app-image $work
    result=$out/pitland-$version-windows.zip
    quietly "${jdk}jar" --create --no-manifest --file "$result" -C $work Pitland
}

# The fixed UUID makes a newer version replace an older one.
build_msi() {
    package_windows msi $out --license-file LICENSE --win-menu --win-menu-group Pitland --win-dir-chooser \
        --win-upgrade-uuid c2484e20-18f2-4892-b141-f56bbd946ace --file-associations installers/windows/udf.properties
    result=$out/Pitland-$version.msi
}
