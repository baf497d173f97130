package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.stream.Collectors;
import javafx.scene.layout.VBox;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.volume.format.VolumePreview;

/** What a new image would be, for a format whose own system has a listing: its size, and that listing. */
final class ListingPreview extends VBox {

    private static final int MOST_LINES = 18;

    ListingPreview() {
        super(7);
        setId("listing-preview");
    }

    void show(VolumePreview.Listing plan) {
        getChildren()
                .setAll(
                        Controls.label(plan.summary().format(), "heading"),
                        Controls.paragraph(
                                text(
                                        "layout.room",
                                        Sizes.rounded(plan.size()),
                                        Sizes.rounded(plan.summary().free())),
                                "muted"),
                        Controls.label(
                                plan.lines().stream()
                                        .limit(MOST_LINES)
                                        .map(line -> printable(line))
                                        .collect(Collectors.joining("\n")),
                                "code",
                                "listing"));
    }
}
