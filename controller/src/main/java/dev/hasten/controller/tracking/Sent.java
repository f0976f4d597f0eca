package dev.hasten.controller.tracking;

/** A command that was published, and when. */
public record Sent(long time, String activity, String action) {}
