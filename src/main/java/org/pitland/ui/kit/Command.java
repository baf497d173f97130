package org.pitland.ui.kit;

import java.util.Optional;
import java.util.Set;
import javafx.scene.input.KeyCombination;

/** Something that the user can ask for from a menu, a button or the keyboard. */
public enum Command {
    NEW("mdi2f-file-plus-outline", "Shortcut+N"),
    OPEN("mdi2f-folder-open-outline", "Shortcut+O"),
    OPEN_SET("", ""),
    RELOAD("mdi2r-refresh", "F5"),
    SAMPLE("mdi2f-flask-outline", ""),
    SAVE("mdi2c-content-save-outline", "Shortcut+S"),
    SAVE_AS("", "Shortcut+Shift+S"),
    VERIFY("", ""),
    CLOSE("", "Shortcut+W"),
    QUIT("", "Shortcut+Q"),
    UNDO("mdi2u-undo", "Shortcut+Z"),
    REDO("mdi2r-redo", "Shortcut+Y"),
    CUT("mdi2c-content-cut", "Shortcut+X"),
    COPY("mdi2c-content-copy", "Shortcut+C"),
    PASTE("mdi2c-content-paste", "Shortcut+V"),
    RENAME("mdi2r-rename-outline", "F2"),
    DELETE("mdi2t-trash-can-outline", "Delete"),
    PROPERTIES("mdi2i-information-outline", "Alt+Enter"),
    OPEN_FILE("mdi2o-open-in-new", ""),
    EDIT_TEXT("mdi2f-file-edit-outline", "F4"),
    LOW_LEVEL("mdi2l-lock-open-variant-outline", "Shortcut+Shift+E"),
    RESEAL("", ""),
    ADD_FILES("mdi2t-tray-arrow-down", "Shortcut+I"),
    ADD_FOLDER("", "Shortcut+Shift+I"),
    NEW_FOLDER("mdi2f-folder-plus-outline", "Shortcut+Shift+N"),
    NEW_LINK("mdi2l-link-variant", ""),
    HARD_LINK("", ""),
    REPLACE("", ""),
    EXTRACT("mdi2t-tray-arrow-up", "Shortcut+E"),
    EXTRACT_ALL("", "Shortcut+Shift+X"),
    SAVE_BLOCKS("", ""),
    VOLUME_PROPERTIES("mdi2d-disc", "Shortcut+Shift+P"),
    CHECK("mdi2s-stethoscope", "Shortcut+K"),
    REPAIR("mdi2w-wrench-outline", ""),
    RECOVER("mdi2f-file-restore-outline", ""),
    BOOT("", ""),
    RESIZE("", ""),
    CONVERT("", ""),
    COMPARE_IMAGE("", ""),
    COMPARE_FOLDER("", ""),
    BACK("mdi2a-arrow-left", "Alt+Left"),
    FORWARD("mdi2a-arrow-right", "Alt+Right"),
    UP("mdi2a-arrow-up", "Alt+Up"),
    SEARCH("mdi2m-magnify", "Shortcut+F"),
    GO_TO("mdi2c-crosshairs-gps", "Shortcut+G"),
    FIND_BYTES("", "Shortcut+Shift+F"),
    FIND_NEXT("mdi2c-chevron-down", "F3"),
    BOOKMARK("mdi2b-bookmark-outline", "Shortcut+D"),
    STREAM("mdi2f-file-link-outline", "Shortcut+T"),
    SHOW_FILES("", "Shortcut+1"),
    SHOW_STRUCTURE("", "Shortcut+2"),
    SHOW_HEX("", "Shortcut+3"),
    SHOW_MAP("", "Shortcut+4"),
    SHOW_BITMAP("", "Shortcut+7"),
    SHOW_FINDINGS("", "Shortcut+5"),
    SHOW_CHANGES("", "Shortcut+6"),
    PREVIEW("mdi2d-dock-right", "Shortcut+P"),
    DARK("", ""),
    GUIDE("mdi2h-help-circle-outline", "F1"),
    KEYS("mdi2k-keyboard-outline", ""),
    ABOUT("", "");

    private final String icon;
    private final String shortcut;

    Command(String icon, String shortcut) {
        this.icon = icon;
        this.shortcut = shortcut;
    }

    /** Whether the command turns something on and off, so that its menu item has a tick. */
    boolean isSwitch() {
        return Set.of(VERIFY, LOW_LEVEL, RESEAL, PREVIEW, DARK).contains(this);
    }

    public String title() {
        return Messages.of("command", this);
    }

    /** Ikonli's code for the icon, or empty text if the command has no icon. */
    public String icon() {
        return icon;
    }

    public Optional<KeyCombination> shortcut() {
        boolean macRedo = this == REDO && System.getProperty("os.name", "").startsWith("Mac");
        return shortcut.isEmpty()
                ? Optional.empty()
                : Optional.of(KeyCombination.valueOf(macRedo ? "Shortcut+Shift+Z" : shortcut));
    }
}
