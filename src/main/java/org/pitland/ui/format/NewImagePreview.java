package org.pitland.ui.format;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Rectangle;
import org.pitland.text.Sizes;
import org.pitland.text.Text;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.Addresses;
import org.pitland.volume.format.Medium;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** What a new image would be: its kind, its regions, and the systems that can use it. */
final class NewImagePreview extends VBox {

    private static final double WIDTH = 380;
    private static final int MOST_LINES = 18;

    /** The regions that have a name and a colour; the rest is unused. */
    private static final List<String> NAMED =
            List.of("VRS", "MVDS", "LVID", "ANCHOR", "PSPACE", "RVDS", "STABLE", "SSPACE", "MBR");

    NewImagePreview() {
        super(7);
        setId("layout-preview");
        setMinWidth(WIDTH);
        setPrefWidth(WIDTH);
    }

    /** {@code fitted} says that the size will follow from the files, so that no figure is final. */
    void show(VolumePreview plan, boolean fitted) {
        if (plan instanceof VolumePreview.Listing listing) {
            showListing(listing);
        } else if (plan instanceof VolumePreview.Iso9660) {
            showIso9660();
        } else {
            showRegions((VolumePreview.Regions) plan, fitted);
        }
    }

    private void showListing(VolumePreview.Listing plan) {
        Label heading = Controls.label(plan.summary().format(), "heading");
        Label space = Controls.paragraph(spaceText(plan.size(), plan.summary().free()), "muted");
        String lines =
                plan.lines().stream().limit(MOST_LINES).map(Text::printable).collect(Collectors.joining("\n"));
        getChildren().setAll(heading, space, Controls.label(lines, "code", "listing"));
    }

    private void showIso9660() {
        getChildren()
                .setAll(
                        Controls.label(text("layout.iso9660"), "heading"),
                        Controls.paragraph(text("layout.iso9660-note"), "muted"),
                        Controls.paragraph(text("layout.seed-note"), "muted"));
    }

    private void showRegions(VolumePreview.Regions plan, boolean fitted) {
        Label heading = Controls.label(text("layout.kind", plan.revision(), plan.blockSize()), "heading");
        String space = fitted ? text("layout.fitted") : spaceText(plan.size(), plan.free());
        Label kind = Controls.paragraph(text("partition." + plan.partitionKind()) + " " + space, "muted");
        String note = plan.medium() == Medium.HD ? text("layout.disk-note") : text("layout.disc-note");
        getChildren().setAll(heading, kind, strip(plan), legend(plan, fitted), systems(plan));
        getChildren().add(Controls.paragraph(note, "muted", "small"));
    }

    private static String spaceText(long size, long free) {
        return text("layout.room", Sizes.rounded(size), Sizes.rounded(free));
    }

    /** Widths grow with the logarithm of a region's length, or all but the partition would vanish. */
    private static Node strip(VolumePreview.Regions plan) {
        HBox strip = new HBox(1);
        ToDoubleFunction<Report.Region> weight = region -> Math.pow(1 + Math.log1p((double) region.blocks()), 1.5);
        double total = plan.regions().stream().mapToDouble(weight).sum();
        for (Report.Region region : plan.regions()) {
            double width = (WIDTH - 2.0 * plan.regions().size()) * weight.applyAsDouble(region) / total;
            Rectangle part = swatch(region.type(), Math.max(2, Math.floor(width)), 22);
            Controls.tip(part, nameOf(region.type()) + " " + Addresses.blocks(region.start(), region.blocks()));
            strip.getChildren().add(part);
        }
        return strip;
    }

    private static Node legend(VolumePreview.Regions plan, boolean fitted) {
        FactGrid legend = Controls.styled(new FactGrid("regions"), "flush", "small");
        for (String type : NAMED) {
            String places = plan.regions().stream()
                    .filter(region -> region.type().equals(type))
                    .map(region -> Addresses.blocks(region.start(), region.blocks()))
                    .collect(Collectors.joining(", "));
            if (!places.isEmpty()) {
                legend.fact(nameOf(type), Controls.label(fitted ? "" : places)).setGraphic(swatch(type, 9, 9));
            }
        }
        return legend;
    }

    private static String nameOf(String type) {
        return text("region." + (NAMED.contains(type) ? type.toLowerCase(Locale.ROOT) : "unused"));
    }

    private static Rectangle swatch(String type, double width, double height) {
        int index = NAMED.indexOf(type);
        return new Rectangle(
                width,
                height,
                index < 0 ? Theme.line() : Theme.tint(index + 3).deriveColor(0, 1, index < 7 ? 1 : 0.6, 1));
    }

    private static Node systems(VolumePreview.Regions plan) {
        FactGrid table = Controls.styled(new FactGrid("systems"), "flush");
        table.heading(text("system.heading"));

        for (OperatingSystem system : OperatingSystem.values()) {
            Label verdict;
            if (!system.reads(plan.revisionToRead())) {
                verdict = Controls.label(text("system.neither"));
                verdict.setGraphic(Controls.icon("mdi2c-close", "danger"));
            } else {
                boolean writes = plan.writable() && system.writes(plan.revision());
                verdict = Controls.label(writes ? text("system.both") : text("system.reads"));
                verdict.setGraphic(Controls.icon(writes ? "mdi2c-check-all" : "mdi2c-check", "success"));
            }
            table.fact(Messages.of("system", system), verdict);
        }
        return table;
    }
}
