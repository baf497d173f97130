package org.pitland.io;

import java.io.Closeable;

/** A device that holds files of the host open. */
public interface OpenDevice extends BlockDevice, Closeable {}
