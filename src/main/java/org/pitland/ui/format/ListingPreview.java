package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import javafx.scene.layout.VBox;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.volume.Volume;
import org.pitland.volume.report.Summary;

/** What a new image would be, for a format whose own system has a listing: its size, and that listing. */
final class ListingPreview extends VBox {
    /** What the preview needs of an empty volume. */
    record Plan(Summary summary, long size, List<String> listing) {
        static Plan of(Volume volume, long size) throws IOException {
            return new Plan(
                    volume.summary(), size, volume.nativeListing().orElseThrow().linesOf(volume.root()));
        }
    }

    private static final int MOST_LINES = 18;

    ListingPreview() {
        super(7);
        setId("listing-preview");
    }

    void show(Plan plan) {
        getChildren()
                .setAll(
                        Controls.label(plan.summary.format(), "heading"),
                        Controls.paragraph(
                                text("layout.room", Sizes.rounded(plan.size), Sizes.rounded(plan.summary.free())),
                                "muted"),
                        Controls.label(
                                plan.listing.stream()
                                        .limit(MOST_LINES)
                                        .map(line -> printable(line))
                                        .collect(Collectors.joining("\n")),
                                "code",
                                "listing"));
    }
}
