namespace JsonEngine.Benchmarks.Suites;

/// <summary>A saved store beside the JSONL that it came from. Every run opens the file anew.</summary>
internal static class FileSuite
{
    public static void Run(Workloads data, Scoreboard board)
    {
        string arrow = data.PathOf("logs.arrow"), parquet = data.PathOf("logs.parquet");
        LlmLogStore.ScanJsonl(data.Logs).Export().ToArrowFile(arrow);
        LlmLogStore.ScanJsonl(data.Logs).Export().ToParquetFile(parquet);

        var expected = Questions.Q1(LlmLogStore.ScanJsonl(data.Logs));
        double loaded = Timing.Median(() => Questions.Q1(LlmLogStore.FromJsonl(data.Logs)));
        double scanned = Timing.Median(() => Questions.Q1(LlmLogStore.ScanJsonl(data.Logs)));
        double fromArrow = Time(() => ArrowFile.Open(arrow));
        board.AddRace("Open an Arrow file and run Q1", fromArrow, "FromJsonl", loaded, target: 10);
        board.AddRace("Open an Arrow file and run Q1", fromArrow, "ScanJsonl", scanned, target: 10);
        board.AddRace("Open a Parquet file and run Q1", Time(() => ParquetFile.Open(parquet)), "FromJsonl", loaded, target: null);
        board.AddNote(
            $"The log takes {Megabytes(data.Logs)} MB as JSONL, {Megabytes(arrow)} MB as Arrow and {Megabytes(parquet)} MB as Parquet.");

        double Time(Func<ColumnarFile> open)
        {
            List<object?[]> Ask()
            {
                using var file = open();
                return Questions.Q1(LlmLogStore.From(file));
            }

            Answers.MustAgree("Q1 from a saved store", Ask(), expected);
            return Timing.Median(() => Ask());
        }
    }

    private static long Megabytes(string path) => new FileInfo(path).Length / 1_000_000;
}
