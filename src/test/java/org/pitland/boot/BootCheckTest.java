package org.pitland.boot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.testing.Installer;
import org.pitland.testing.Installer.Layout;
import org.pitland.testing.Installer.Place;
import org.pitland.testing.InstallerJudge;
import org.pitland.testing.Pitland;

/** Each test spoils an installer as a careless editor would. Other programs judge the repair. */
class BootCheckTest {
    private static final int SECTOR = 2048;

    @TempDir
    Path folder;

    private Installer model;
    private InstallerJudge judge;
    private ByteBuffer bytes;

    private void master(Layout layout) throws IOException {
        model = new Installer(folder, layout, Place.FIRST);
        judge = new InstallerJudge(model);
        bytes = ByteBuffer.wrap(Files.readAllBytes(model.image)).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The offset of the field that gives the sector of the BIOS entry's image, or of the UEFI entry's. */
    private int locationField(boolean uefi) {
        return bytes.getInt(17 * SECTOR + 71) * SECTOR + (uefi ? 104 : 40);
    }

    private int imageStart(boolean uefi) {
        return bytes.getInt(locationField(uefi)) * SECTOR;
    }

    private void assertFound(String code) throws IOException {
        Files.write(model.image, bytes.array());
        assertThat(Pitland.attempt("check", model.image).out()).contains(" " + code + " ");
    }

    private void assertRepaired(String code) throws IOException {
        assertFound(code);
        assertThat(Pitland.attempt("check", "--repair", model.image).out()).contains("now: clean");
        judge.confirm();
    }

    @ParameterizedTest
    @EnumSource(names = {"UBUNTU", "ARCH", "DEBIAN"})
    void aBiosEntryThatLeadsIntoTheEfiImage(Layout layout) throws IOException {
        master(layout);
        bytes.putInt(locationField(false), imageStart(true) / SECTOR + (layout == Layout.DEBIAN ? 1 : 0));
        assertRepaired("boot-entry-astray");
    }

    @ParameterizedTest
    @EnumSource(names = {"DEBIAN", "UBUNTU"})
    void anMbrThatLoadsOtherSectors(Layout layout) throws IOException {
        master(layout);
        bytes.putInt(432, bytes.getInt(432) + 40);
        assertRepaired("mbr-pointer-wrong");
    }

    @Test
    void anInfoTableForAnotherPlace() throws IOException {
        master(Layout.DEBIAN);
        bytes.putInt(imageStart(false) + 12, 999);
        assertRepaired("boot-info-table-wrong");
    }

    @Test
    void anEfiPartitionOnAnotherFile() throws IOException {
        master(Layout.DEBIAN);
        bytes.putInt(470, bytes.getInt(470) + 2000);
        assertRepaired("efi-partition-differs");
    }

    @Test
    void aPartitionThatEndsWithinTheVolume() throws IOException {
        master(Layout.DEBIAN);
        bytes.putInt(458, 1000);
        assertRepaired("partition-too-short");
    }

    @Test
    void aBackupGptBeforeTheEnd() throws IOException {
        master(Layout.UBUNTU);
        bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), bytes.capacity() + (1 << 20)));
        assertRepaired("gpt-backup-misplaced");
    }

    @Test
    void anAppendedPartitionThatIsNoLongerACopyOfTheBootImage() throws IOException {
        master(Layout.APPENDED_COPY);
        bytes.putInt(imageStart(true) + 9000, 1);
        assertFound("efi-partition-differs");
    }

    @Test
    void anEntryThatLoadsMoreThanItsPartitionHolds() throws IOException {
        master(Layout.UBUNTU);
        bytes.putShort(locationField(true) - 2, (short) 5760);
        assertFound("boot-entry-astray");
    }

    @Test
    void anOldGptWithinABootImage() throws IOException {
        master(Layout.DEBIAN);
        int place = imageStart(true) + 40 * 512;
        bytes.put(place, bytes.array(), bytes.capacity() - 512, 512).putLong(place + 24, place / 512);
        assertFound("gpt-within-file");
    }

    @Test
    void aFileThatLiesOverAnother() throws IOException {
        master(Layout.DEBIAN);
        int record = new String(bytes.array(), ISO_8859_1).indexOf("README.TXT;1") - 33;
        int sector = imageStart(true) / SECTOR + 2;
        bytes.putInt(record + 2, sector).putInt(record + 6, Integer.reverseBytes(sector));
        assertFound("files-overlap");
    }

    @Test
    void anApplePartitionThatWasLeftBehind() throws IOException {
        master(Layout.DEBIAN_WITH_APPLE_MAP);
        int start = 2 * SECTOR + 8;
        bytes.putInt(start, Integer.reverseBytes(Integer.reverseBytes(bytes.getInt(start)) + 300));
        assertRepaired("efi-partition-differs");
    }

    @Test
    void anIsolinuxWithoutItsInfoTable() throws IOException {
        master(Layout.DEBIAN);
        bytes.put(imageStart(false) + 8, new byte[56]);
        assertRepaired("boot-info-table-wrong");
    }
}
