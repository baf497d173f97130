package org.pitland.volume.format;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.host.HostDevice;
import org.pitland.volume.entry.ImportNode;

/** Plans new volumes of one format. To add a format, implement this and list it in {@code ops.create.Formatters}. */
public interface Formatter {
    /** The table of its options, in the order of the help. */
    List<FormatOption<?>> options();

    /** Whether settings ask for this format. The first formatter in the list that says so is used. */
    boolean isAskedFor(FormatSettings given);

    /** The settings, with what the name of the new file implies. */
    FormatSettings forFileName(FormatSettings given, String fileName);

    /** Why an option of another format cannot go with these settings. */
    String foreignOptionProblem(FormatSettings given);

    /** The settings for a conversion: what is not given stays as the source has it, as far as this format can. */
    FormatSettings inherit(FormatSettings given, FormatSettings source);

    /**
     * Fills in the defaults, checks every option and works out the size. Nothing is written.
     *
     * @throws OptionException naming the option at fault
     */
    ImagePlan plan(FormatSettings given, Contents contents, Target target, Instant now) throws IOException;

    /**
     * What a new volume must have room for if no size is given.
     *
     * @param root the folder whose content it gets at once
     * @param spareBlocks the free blocks that an empty volume starts with, if it is to grow as files are added later
     */
    record Contents(Optional<ImportNode> root, OptionalLong spareBlocks) {
        public static final Contents NONE = new Contents(Optional.empty(), OptionalLong.empty());
    }

    /**
     * What is at the place where the image will be written.
     *
     * @param size the bytes of the file or device; empty if nothing is there
     */
    record Target(OptionalLong size, Optional<HostDevice> device) {
        public static final Target ABSENT = new Target(OptionalLong.empty(), Optional.empty());
    }
}
