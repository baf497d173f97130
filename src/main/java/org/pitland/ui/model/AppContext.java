package org.pitland.ui.model;

import java.time.Clock;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Opener;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.kit.WindowSettings;

/**
 * What the window shares with all its tabs.
 *
 * @param activities the long tasks that are running, oldest first
 * @param hint a line for the status bar: what is under the pointer, or what a drop would do
 * @param verifying whether each save reads back what it wrote
 */
public record AppContext(
        Prompts prompts,
        Choosers choosers,
        Opener opener,
        WindowSettings settings,
        Clock clock,
        ObservableList<Activity> activities,
        StringProperty hint,
        BooleanProperty verifying) {
    public AppContext(Prompts prompts, Choosers choosers, Opener opener, WindowSettings settings, Clock clock) {
        this(
                prompts,
                choosers,
                opener,
                settings,
                clock,
                FXCollections.observableArrayList(),
                new SimpleStringProperty(""),
                new SimpleBooleanProperty());
        settings.remember("verify", verifying(), false);
    }
}
