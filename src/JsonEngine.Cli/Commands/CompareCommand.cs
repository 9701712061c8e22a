using System.CommandLine;

namespace JsonEngine.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string> _path = new("path") { Description = "Comparisons: a file, glob or directory; - is standard input." };
    private readonly FormatOption _format = new();
    private readonly ReadingOptions _reading;

    public CompareCommand()
        : base("compare", "Rank engines by their comparisons: wins, losses, ties and a rating.")
    {
        Add(_path);
        Add(_format);
        _reading = new ReadingOptions(this);
    }

    public override IReadOnlyList<string> Examples => ["compare data", "compare comparisons.jsonl --format markdown"];

    public override string Remarks => """
        win_rate is outright wins over comparisons, with its 95% Wilson interval. rating is Bradley-Terry strength on the
        Elo scale: the mean is 1000, and a lead of 400 means odds of ten to one. rating_low and rating_high are its
        95% interval. Ratings compare only within a group: the engines that a chain of comparisons links.
        """;

    protected override int Run(Invocation run)
    {
        var ranking = EngineRanking.From(ReadingOptions.Open([run.Get(_path)!]), _reading.For(run));
        if (ranking.Engines.Count == 0)
        {
            run.Warn($"{run.Get(_path)} holds no comparisons of two engines.");
        }

        ResultTable.Of(
            ranking.Engines,
            ("engine_id", ColumnType.Text, engine => engine.EngineId),
            ("rating", ColumnType.Number, engine => engine.Rating),
            ("comparisons", ColumnType.Integer, engine => engine.Comparisons),
            ("wins", ColumnType.Integer, engine => engine.Wins),
            ("losses", ColumnType.Integer, engine => engine.Losses),
            ("ties", ColumnType.Integer, engine => engine.Ties),
            ("win_rate", ColumnType.Number, engine => engine.WinRate),
            ("win_rate_low", ColumnType.Number, engine => engine.WinRateLow),
            ("win_rate_high", ColumnType.Number, engine => engine.WinRateHigh),
            ("rating_low", ColumnType.Number, engine => engine.RatingLow),
            ("rating_high", ColumnType.Number, engine => engine.RatingHigh),
            ("group", ColumnType.Integer, engine => engine.Group)).WriteTo(run.Output, run.Get(_format));
        return ExitCode.Done;
    }
}
