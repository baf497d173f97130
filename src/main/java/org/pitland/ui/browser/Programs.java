package org.pitland.ui.browser;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.pitland.io.Content;

/** Tells programs and scripts from documents, since a system would run those if it were asked to open them. */
final class Programs {
    private static final Pattern EXTENSION = Pattern.compile(
            "(?is).*\\.(exe|com|bat|cmd|msi|msp|mst|msix|msixbundle|appx|appxbundle|appinstaller|application|appref-ms|scr|pif|cpl|msc|hta|chm|lnk|url|scf|reg|inf|ins|isp|gadget|diagcab|xbap"
                    + "|settingcontent-ms|library-ms|search-ms|js|jse|vb|vbs|vbe|ws|wsc|wsf|wsh|sct|ps1|psm1|psc1|ps1xml|msh|ahk|au3|jar|jnlp|py|pyw|pyc|pyz|pl|rb|rbw|php|tcl|lua|sh|bash|zsh|csh|ksh|fish|run|appimage|desktop|flatpakref|app|command|tool|terminal|workflow|action|scpt|pkg|mpkg|fileloc|inetloc|webloc|xll)[."
                    + " ]*");

    /** The starts of programs for Windows, Linux and macOS, of scripts, and of launchers. */
    private static final Pattern START = Pattern.compile(
            "(?s)(MZ|\\x7FELF|#!|\\xCA\\xFE\\xBA\\xBE|[\\xCE\\xCF]\\xFA\\xED\\xFE|.*\\[Desktop Entry]).*");

    private Programs() {}

    static boolean isProgram(String name, Content content) throws IOException {
        String start = new String(content.read(0, (int) Math.min(4096, content.size())), StandardCharsets.ISO_8859_1);
        return EXTENSION.matcher(name).matches() || START.matcher(start).matches();
    }
}
