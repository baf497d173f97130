# The Linux packages. installers/build reads this once the runtime is linked; each recipe sets $result.

here=installers/linux
root=$work/root
icon=resources/org/pitland/ui/icon.png

# The program in $work/Pitland: bin/Pitland opens the window, and bin/pitland is the command.
make_image() {
    package app-image $work --app-version "$version" --icon $icon
    commands=$($runtime/bin/java org.pitland.cli.InstalledHelp commands)
    sed -e "s/@COMMANDS@/$commands/" -e "s/@WINDOW_OPTIONS@/$window_options/" \
        -e "s/@COMMAND_OPTIONS@/$command_options/" $here/pitland >$work/Pitland/bin/pitland
    chmod 755 $work/Pitland/bin/pitland
}

# share FOLDER: the man page, the completion, the menu entry and the manual.
share() {
    mkdir -p "$1/man/man1" "$1/bash-completion/completions" "$1/doc/pitland"
    $runtime/bin/java org.pitland.cli.InstalledHelp man >"$1/man/man1/pitland.1"
    gzip -9n "$1/man/man1/pitland.1"
    $runtime/bin/java org.pitland.cli.InstalledHelp completion >$work/completion
    sed '1{/^#!/d}' $work/completion >"$1/bash-completion/completions/pitland"
    install -D -m 644 $here/pitland.desktop "$1/applications/pitland.desktop"
    install -D -m 644 $here/mime.xml "$1/mime/packages/pitland.xml"
    install -D -m 644 $icon "$1/icons/hicolor/256x256/apps/pitland.png"
    for page in README.md LICENSE docs/*.md docs/dev/*.md docs/images/*; do
        install -D -m 644 "$page" "$1/doc/pitland/$page"
    done
    install -m 644 installers/copyright "$1/doc/pitland/copyright"
}

# jpackage's own packages can hold nothing outside their folder, so no command on PATH and no man page.
make_root() {
    make_image
    mkdir -p $root/usr/bin $root/usr/lib/pitland/bin $root/usr/lib/pitland/lib
    mv $work/Pitland/bin/pitland $root/usr/lib/pitland/bin
    mv $work/Pitland/lib/runtime $root/usr/lib/pitland/lib
    ln -s ../lib/pitland/bin/pitland $root/usr/bin/pitland
    share $root/usr/share
    chmod -R u+w $root
}

build_app_image() {
    make_image
    share $work/Pitland/share
    result=$out/pitland-$version-linux-$(uname -m).tar.gz
    tar -c -z -f "$result" -C $work --owner=0 --group=0 --mode=u+w Pitland
}

# What the native libraries link to, by the names and versions of the system that builds.
library_dependencies() (
    lib=$PWD/$root/usr/lib/pitland/lib/runtime/lib
    mkdir $work/debian
    cd $work || exit
    : >debian/control
    dpkg-shlibdeps -O --ignore-missing-info -l"$lib" -l"$lib/server" "$lib"/*.so "$lib"/server/*.so >dependencies
)

build_deb() {
    make_root
    mkdir $root/DEBIAN
    quietly library_dependencies
    architecture=$(dpkg --print-architecture)
    sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" \
        -e "s/@SIZE@/$(du -s -k $root | cut -f 1)/" \
        -e "s/@LIBRARIES@/$(sed 's/^shlibs:Depends=//' $work/dependencies)/" $here/control >$root/DEBIAN/control
    (cd $root && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
    result=$out/pitland_${version}_$architecture.deb
    quietly dpkg-deb --root-owner-group --build $root "$result"
}

build_rpm() {
    make_root
    name=pitland-$version-1.$(uname -m).rpm
    quietly rpmbuild -bb $here/pitland.spec --define "_topdir $PWD/$work/rpm" --define "_rpmdir $PWD/$out" \
        --define "_rpmfilename $name" --define "pitland_version $version" --define "pitland_root $PWD/$root"
    result=$out/$name
}
