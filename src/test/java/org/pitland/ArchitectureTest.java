package org.pitland;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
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
            List.of("udf", "iso9660", "cbm"),
            List.of("bridge", "volumeset", "boot"),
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
    void thePartsOfUdfFormNoCycle() {
        slices().matching("org.pitland.udf.(*)..").should().beFreeOfCycles().check(CLASSES);
    }
}
