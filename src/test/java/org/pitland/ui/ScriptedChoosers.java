package org.pitland.ui;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.pitland.ui.kit.Choosers;

/** Stands in for the platform's file dialogs, which no robot can drive. With no answer left, the user has cancelled. */
record ScriptedChoosers(Deque<Path> answers) implements Choosers {
    @Override
    public List<Path> files(String title) {
        return file(title).stream().toList();
    }

    @Override
    public Optional<Path> file(String title) {
        return Optional.ofNullable(answers.poll());
    }

    @Override
    public Optional<Path> folder(String title) {
        return file(title);
    }

    @Override
    public Optional<Path> target(String title, String suggestedName) {
        // Answering with a folder takes the suggested name.
        return file(title).map(answer -> Files.isDirectory(answer) ? answer.resolve(suggestedName) : answer);
    }
}
