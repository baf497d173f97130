package org.pitland.ui.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Progress;
import org.pitland.ops.maintain.Check;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.text.Sizes;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Messages;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.EntryPath;

class FindingsTest extends WindowTest {
    private static final String REPORT = "Documents/report.txt";

    private static List<Finding> check(Path image) throws IOException {
        try (Document document = Pitland.open(image)) {
            return Check.findings(document, Progress.NONE);
        }
    }

    @Test
    void aFindingLeadsToItsBytesAndRepairIsOneEdit() throws IOException {
        Path image = sampleFile("damaged.iso");
        Surgery surgery = new Surgery(image);
        surgery.changeEntry(REPORT, (entry, bytes) -> entry.linkCount.set(bytes, 3));
        byte[] damaged = Files.readAllBytes(image);
        Finding finding = check(image).get(0);
        open(image);
        awaitWords("#worst-finding", "Not checked");
        assertThat(get(() -> menuItem(Command.REPAIR).isDisable())).isTrue();

        shortcut(Command.CHECK);
        awaitWords("#check-summary", "1 of 1 can be repaired");
        click("#findings", finding.code());
        awaitWords(
                "#finding-detail",
                finding.clause(),
                "Repair: " + Messages.sentence(finding.fix().orElseThrow()));
        awaitWords("#fields", "File Link Count");
        push(KeyCode.ENTER);
        awaitWords("#inspector", "Block " + finding.offset() / 2048, REPORT);

        click("#show-findings");
        click("#repair");
        awaitWords("#findings", "The check found nothing wrong.");
        awaitWords("#show-changes", "Changes (1)");
        assertThat(image).hasBinaryContent(damaged);
        menu(Command.UNDO);
        awaitWords("#findings", finding.code());
        menu(Command.REDO);
        awaitWords("#worst-finding", "No findings");
        click("#show-changes");
        awaitWords("#changes", "Repair");
        save(image);
        assertThat(check(image)).isEmpty();
    }

    @Test
    void anEditOutOfSightOutdatesTheCheck() throws IOException {
        openSample();
        click("#check");
        awaitWords("#worst-finding", "No findings");
        click("#show-hex");
        selectFile("README.txt");
        menu(Command.DELETE);
        awaitWords("#worst-finding", "Not checked");
    }

    @Test
    void recoversTheSelectedOneOfTwoDeletedFiles() throws IOException {
        Path image = sampleFile("emptied.iso");
        String report = savedText(image, REPORT);
        try (Document document = Document.open(image, OpenOptions.EDIT, Clock.systemUTC())) {
            document.edit("Delete", editor -> {
                editor.delete(EntryPath.parse(REPORT));
                editor.delete(EntryPath.parse("Pictures/gradient.bmp"));
            });
            document.save(Progress.NONE);
        }
        open(image);
        click("#show-findings");
        click("#recover");
        awaitWords("#recover-scope", "files will be recovered");
        click("#recoverable", Sizes.rounded(report.length()));
        awaitWords("#recoverable .table-row-cell:selected", "Whole");
        awaitWords("#recover-scope", "1 of ");
        Path target = folder.resolve("recovered");
        choices.add(target);
        accept();
        awaitWords(".status-label", "Recovered 1 file");
        assertThat(textsIn(target)).containsExactly(report);
    }

    @Test
    void opensAnImageWithoutAnchorsAnywayAndRecoversItsFiles() throws IOException {
        Path image = sampleFile("lost.iso");
        String report = savedText(image, REPORT);
        Surgery surgery = new Surgery(image);
        for (long anchor : surgery.all("Anchor Volume Descriptor Pointer")) {
            surgery.zero(anchor);
        }
        choices.add(image);
        menu(Command.OPEN);
        answer("Open Anyway");
        awaitNoDialog();
        awaitWords("#findings", "Error");
        awaitWords("#files", "No volume can be read");
        awaitWords(".status-bar", "No readable volume");
        click("#recover");
        Path target = folder.resolve("recovered");
        choices.add(target);
        accept();
        awaitWords(".status-label", "Recovered");
        assertThat(target.resolve(REPORT)).hasContent(report);
    }

    @Test
    void saysSoWhenAFileHoldsNothingToCheckOrRecover() throws IOException {
        choices.add(Files.write(folder.resolve("blank.img"), new byte[1 << 20]));
        menu(Command.OPEN);
        answer("Open Anyway");
        awaitTitle("blank.img – Pitland");
        menu(Command.CHECK);
        awaitWords(".dialog-pane", "Checking failed", "nothing that Pitland knows as a volume");
        answer("Close");
        awaitNoDialog();
        menu(Command.RECOVER);
        awaitWords(".dialog-pane", "There is nothing to recover");
    }

    private static List<String> textsIn(Path folder) throws IOException {
        List<String> texts = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                texts.add(Files.readString(file));
            }
        }
        return texts;
    }
}
