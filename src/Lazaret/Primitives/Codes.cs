namespace Lazaret;

/// <summary>Values of <see cref="Notice.Code"/>, as in docs/messages.md. Programs rely on them, so none is renamed.</summary>
internal static class Codes
{
    /// <summary>A file or folder does not exist, or is not of the kind that is needed.</summary>
    public const string FileNotFound = "file-not-found";

    /// <summary>A file cannot be opened, or has a format that Lazaret does not read.</summary>
    public const string UnreadableFile = "unreadable-file";

    /// <summary>A path leads outside the folder to which the work is confined.</summary>
    public const string OutsideFolder = "outside-folder";

    /// <summary>A file is cut short or corrupt.</summary>
    public const string DamagedFile = "damaged-file";

    /// <summary>A later release of Lazaret wrote the file.</summary>
    public const string NewerFormat = "newer-format";

    /// <summary>The input passes a fixed limit.</summary>
    public const string TooLarge = "too-large";

    /// <summary>The work needs, or may need, more memory than there is.</summary>
    public const string NotEnoughMemory = "not-enough-memory";

    /// <summary>The input holds nothing that can be used, or too little.</summary>
    public const string NoData = "no-data";

    /// <summary>A table lacks a column or its header.</summary>
    public const string MissingColumn = "missing-column";

    /// <summary>More than one column could be the one that is needed.</summary>
    public const string AmbiguousColumn = "ambiguous-column";

    /// <summary>Nothing shows whether the day or the month comes first.</summary>
    public const string AmbiguousDates = "ambiguous-dates";

    /// <summary>Nothing shows the decimal mark or the unit of some numbers.</summary>
    public const string AmbiguousNumbers = "ambiguous-numbers";

    /// <summary>A row has the wrong number of cells, or an open quotation mark.</summary>
    public const string MalformedRow = "malformed-row";

    /// <summary>A file holds several places or series, and none was chosen.</summary>
    public const string SeveralSeries = "several-series";

    /// <summary>A name, key, date or shard is given twice.</summary>
    public const string Duplicate = "duplicate";

    /// <summary>Times or dates are written in ways that do not go together.</summary>
    public const string MixedTimes = "mixed-times";

    /// <summary>Coordinates are swapped, are not degrees, or miss the area.</summary>
    public const string BadCoordinates = "bad-coordinates";

    /// <summary>A scenario, region or value is not valid TOML.</summary>
    public const string InvalidToml = "invalid-toml";

    /// <summary>A key or option that is needed is absent.</summary>
    public const string MissingSetting = "missing-setting";

    /// <summary>A key, choice or other name is not known.</summary>
    public const string UnknownName = "unknown-name";

    /// <summary>A number lies outside its range.</summary>
    public const string OutOfRange = "out-of-range";

    /// <summary>A key or option does not go with another, or with the data.</summary>
    public const string ConflictingSettings = "conflicting-settings";

    /// <summary>A value cannot be used, for a reason that has no code of its own.</summary>
    public const string BadValue = "bad-value";

    /// <summary>The folder already holds results, or a file of the same name.</summary>
    public const string ResultsExist = "results-exist";

    /// <summary>The folder holds a run that has not finished.</summary>
    public const string UnfinishedRun = "unfinished-run";

    /// <summary>Another run is writing to the folder.</summary>
    public const string FolderInUse = "folder-in-use";

    /// <summary>The output cannot be written there, or would replace an input.</summary>
    public const string CannotWrite = "cannot-write";

    /// <summary>The folder does not hold the results that are needed.</summary>
    public const string NoResults = "no-results";

    /// <summary>A checkpoint, state or shard comes from another program, scenario or input.</summary>
    public const string RunMismatch = "run-mismatch";

    /// <summary>More than one version of Lazaret took part in the results.</summary>
    public const string MixedVersions = "mixed-versions";

    /// <summary>A merge lacks some of the shards.</summary>
    public const string MissingShard = "missing-shard";

    /// <summary>A server could not be reached, or gave no whole answer.</summary>
    public const string ServerFailed = "server-failed";

    /// <summary>Some rows or columns were left out.</summary>
    public const string RowsSkipped = "rows-skipped";

    /// <summary>Some rows were joined, turned round or counted once.</summary>
    public const string RowsRepaired = "rows-repaired";

    /// <summary>The file does not say how to read it, so the likeliest way was taken.</summary>
    public const string ReadingGuessed = "reading-guessed";

    /// <summary>Some dates have no count, or only part of one.</summary>
    public const string MissingCounts = "missing-counts";

    /// <summary>The data were used as they are, but look mistaken.</summary>
    public const string DoubtfulData = "doubtful-data";

    /// <summary>People in one file are absent from another.</summary>
    public const string UnknownPeople = "unknown-people";

    /// <summary>A map or region lacks sites or dwellings.</summary>
    public const string SparseMap = "sparse-map";

    /// <summary>The country lacks some figures, so those of a similar one are used.</summary>
    public const string BorrowedFigures = "borrowed-figures";

    /// <summary>A setting is valid but changes nothing.</summary>
    public const string SettingWithoutEffect = "setting-without-effect";

    /// <summary>Nothing spreads, or nothing does in the days that are analysed.</summary>
    public const string NoEpidemic = "no-epidemic";

    /// <summary>The fitted model does not match the data.</summary>
    public const string PoorFit = "poor-fit";

    /// <summary>An estimate lies at a bound of its range.</summary>
    public const string EstimateAtBound = "estimate-at-bound";

    /// <summary>The data do not determine a parameter.</summary>
    public const string NotIdentified = "not-identified";

    /// <summary>The fit needs more rollouts, particles or iterations.</summary>
    public const string ImpreciseFit = "imprecise-fit";
}
