package org.pitland;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** From the bottom up. */
    private static final List<List<String>> ROWS = List.of(
            List.of("text"),
            List.of("io"),
            List.of("overlay", "host"),
            List.of("commit"),
            List.of("layout", "space"),
            List.of("disk"),
            List.of("volume", "container"),
            List.of("udf", "iso9660", "fat", "cbm"),
            List.of("bridge", "volumeset", "boot"),
            List.of("audit", "checksum"),
            List.of("document"),
            List.of("ops"),
            List.of("ui", "cli", "nio"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.pitland");

    @Test
    void aPackageUsesOnlyThoseOnLowerRows() {
        for (int row = 0; row < ROWS.size(); row++) {
            for (String name : ROWS.get(row)) {
                String[] forbidden = ROWS.subList(row, ROWS.size()).stream()
                        .flatMap(List::stream)
                        .filter(other -> !other.equals(name))
                        .map(other -> "org.pitland." + other + "..")
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage("org.pitland." + name + "..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .allowEmptyShould(true)
                        .check(CLASSES);
            }
        }
    }

    @Test
    void everyPackageHasARow() {
        String[] known = ROWS.stream()
                .flatMap(List::stream)
                .map(name -> "org.pitland." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideOutsideOfPackage("org.pitland")
                .should()
                .resideOutsideOfPackages(known)
                .check(CLASSES);
    }

    @Test
    void onlyTheWindowSeesJavaFx() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.pitland.ui..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("javafx..")
                .check(CLASSES);
    }

    @Test
    void theSubpackagesOfAPackageFormNoCycle() {
        for (String name : List.of("udf", "volume", "ops")) {
            slices().matching("org.pitland." + name + ".(*)..")
                    .should()
                    .beFreeOfCycles()
                    .check(CLASSES);
        }
    }

    @Test
    void theFacesImportNoFormat() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("ui", "cli", "nio"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("udf", "iso9660", "fat", "cbm", "bridge"))
                .check(CLASSES);
    }

    @Test
    void theWindowsModelBuildsNoControl() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("ui.model"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javafx.scene..", "javafx.stage..", "org.controlsfx..", "atlantafx..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(javafx.scene.Node.class)
                .check(CLASSES);
    }

    @Test
    void everyFailureHasAType() {
        noClasses()
                .should()
                .callConstructorWhere(describe(
                        "makes a bare IOException",
                        call -> call.getTargetOwner().isEquivalentTo(IOException.class)
                                && !call.getOriginOwner().isAssignableTo(IOException.class)))
                .check(CLASSES);
    }

    @Test
    void eachPackageSaysWhatItMayUseAndStaysSmall() throws IOException {
        try (Stream<Path> paths = Files.walk(Path.of("src/main/java/org/pitland"))) {
            Map<Path, Long> counts = paths.filter(Files::isRegularFile)
                    .collect(Collectors.groupingBy(Path::getParent, Collectors.counting()));
            for (Map.Entry<Path, Long> folder : counts.entrySet()) {
                String info = Files.readString(folder.getKey().resolve("package-info.java"))
                        .replaceAll("\\s+\\*? ?", " ");
                assertThat(info).as("%s", folder.getKey()).containsPattern("may use|uses no");
                if (!folder.getKey().endsWith("cli") && !folder.getKey().endsWith("descriptor")) {
                    assertThat(folder.getValue() - 1).as("%s", folder.getKey()).isLessThanOrEqualTo(26);
                }
            }
        }
    }

    private static String[] packages(String... names) {
        return Stream.of(names).map(name -> "org.pitland." + name + "..").toArray(String[]::new);
    }
}
