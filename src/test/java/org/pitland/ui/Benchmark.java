package org.pitland.ui;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.io.Progress;
import org.pitland.ops.create.NewImage;
import org.pitland.ops.create.TargetFile;
import org.pitland.ui.kit.Command;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;

/**
 * Measures how long each action holds the JavaFX thread, on a folder of 100,000 files and on a 2 TB volume. It is run
 * by hand, as docs/dev/testing.md describes, and prints a table.
 */
class Benchmark extends WindowTest {
    private static final int FILES = 100_000;

    private final AtomicLong longestWait = new AtomicLong();
    private final AtomicLong longestWork = new AtomicLong();
    private final AtomicBoolean probing = new AtomicBoolean(true);

    /**
     * Whatever keeps the thread busy, layout and garbage collection included, keeps the next probe waiting. So does
     * other load on the machine, which the thread's processor time leaves out.
     */
    private void probe(Callable<Long> processorTime) {
        long worked = get(processorTime);
        while (probing.get()) {
            long start = System.nanoTime();
            long before = worked;
            worked = get(processorTime);
            longestWork.accumulateAndGet(worked - before, Math::max);
            longestWait.accumulateAndGet(System.nanoTime() - start, Math::max);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    /** The calling thread's time, by reflection because the module does not read {@code java.management}. */
    private static Callable<Long> processorTime() throws ReflectiveOperationException {
        Object threads = Class.forName("java.lang.management.ManagementFactory")
                .getMethod("getThreadMXBean")
                .invoke(null);
        Method time = Class.forName("java.lang.management.ThreadMXBean").getMethod("getCurrentThreadCpuTime");
        return () -> (Long) time.invoke(threads);
    }

    private void measure(String action, Runnable steps) {
        longestWait.set(0);
        longestWork.set(0);
        long start = System.nanoTime();
        steps.run();
        awaitRest();
        System.out.printf(
                "| %s | %d | %d | %d |%n",
                action,
                longestWork.get() / 1_000_000,
                longestWait.get() / 1_000_000,
                (System.nanoTime() - start) / 1_000_000);
    }

    @Test
    void measuresEachAction() throws IOException, ReflectiveOperationException {
        Path small = flatImage("small.img", 300, null);
        Path flat = flatImage("flat.img", FILES, System.getProperty("pitland.folder"));
        Path huge = folder.resolve("huge.img");
        NewImage.empty(
                        FormatSettings.NONE.with(CommonOptions.SIZE, 2_000_000_000_000L),
                        TargetFile.confirmed(huge),
                        Clock.systemUTC())
                .write(false, Progress.NONE);
        Callable<Long> processorTime = processorTime();
        Thread prober = new Thread(() -> probe(processorTime));
        prober.start();
        try {
            // The first use of a view loads its classes, whatever the image.
            System.out.println(
                    "| 300 files, first use | Longest hold, processor ms | By the clock, ms | Whole action, ms |");
            useEveryView(small, true);
            System.out.println("| 100,000 files | | | |");
            useEveryView(flat, true);
            System.out.println("| 2 TB | | | |");
            useEveryView(huge, false);
        } finally {
            probing.set(false);
        }
    }

    private Path flatImage(String name, int files, String given) throws IOException {
        Path source = given != null ? Path.of(given) : Files.createDirectory(folder.resolve(name + ".files"));
        for (int i = 0; given == null && i < files; i++) {
            Files.write(source.resolve(String.format("file-%06d.txt", i)), new byte[i % 200]);
        }
        FormatSettings settings = FormatSettings.NONE.with(CommonOptions.SIZE, 256L << 20);
        NewImage.ofFolder(
                        source, settings, TargetFile.confirmed(folder.resolve(name)), Clock.systemUTC(), Progress.NONE)
                .write(false, Progress.NONE);
        return folder.resolve(name);
    }

    private void useEveryView(Path image, boolean hasFiles) {
        measure("Open", () -> {
            choices.add(image);
            menu(Command.OPEN);
            awaitTitle(image.getFileName() + " – Pitland");
            // Looking for a node lays the window out, which would run the steps of opening together.
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            awaitWords("#file-count", "item");
        });
        if (hasFiles) {
            measure("Scroll the files", () -> press(KeyCode.PAGE_DOWN, 20));
            measure("Sort by size", () -> click("#files", "Size"));
            measure("Select all", () -> {
                menu(Command.SHOW_FILES);
                push(shortcutKey(), KeyCode.A);
            });
            measure("Copy them", () -> menu(Command.COPY));
            measure("Search", () -> enter("#search", "1"));
            measure("End the search", () -> enter("#search", ""));
            measure("Select the last", () -> push(KeyCode.END));
        }
        measure("Show the descriptor tree", () -> menu(Command.SHOW_STRUCTURE));
        measure("Filter it", () -> enter("#structure-filter", "descriptor"));
        measure("Scroll the hex view", () -> {
            menu(Command.SHOW_HEX);
            push(shortcutKey(), KeyCode.END);
            press(KeyCode.PAGE_UP, 20);
        });
        measure("Show the map", () -> menu(Command.SHOW_MAP));
        measure("Show the bitmap and pick", () -> {
            menu(Command.SHOW_BITMAP);
            press(KeyCode.PAGE_UP, 10);
        });
        for (Command command : List.of(Command.VOLUME_PROPERTIES, Command.RESIZE, Command.CONVERT, Command.NEW)) {
            measure(command.title(), () -> {
                menu(command);
                if (command == Command.NEW) {
                    click("#advanced");
                }
                answer("Cancel");
                awaitNoDialog();
            });
        }
        measure("New folder", () -> {
            menu(Command.SHOW_FILES);
            menu(Command.NEW_FOLDER);
            enter("#name", "new");
            accept();
        });
        measure(
                "Show the changes",
                () -> run(() -> menuItem(Command.SHOW_CHANGES).fire()));
        measure("Undo and redo", () -> {
            menu(Command.UNDO);
            menu(Command.REDO);
        });
        measure("Check", () -> {
            menu(Command.CHECK);
            awaitWords("#worst-finding", "No findings");
        });
        measure("Look for lost files", () -> {
            menu(Command.RECOVER);
            if (hasFiles) {
                answer("Close");
                awaitNoDialog();
            } else {
                // Searching 2 TB takes minutes.
                click("#cancel-work");
            }
        });
        measure("Save", () -> save(image));
        measure("Close", () -> menu(Command.CLOSE));
    }

    private void press(KeyCode key, int times) {
        for (int i = 0; i < times; i++) {
            push(key);
            // As fast as a key repeats.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(33));
        }
    }
}
