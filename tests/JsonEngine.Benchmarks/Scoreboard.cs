using System.Runtime.InteropServices;
using JsonEngine.Simd;
using static System.FormattableString;

namespace JsonEngine.Benchmarks;

/// <summary>Gathers the figures and prints them as Markdown, a miss as plainly as a win.</summary>
internal sealed class Scoreboard
{
    private readonly List<Race> _races = [];
    private readonly List<(string Name, double Value, double Limit)> _limits = [];
    private readonly List<string> _sections = [];

    public void AddRace(string work, double ours, string peer, double theirs, double? target) =>
        _races.Add(new(work, ours, peer, theirs, target));

    public void AddLimit(string name, double value, double limit) => _limits.Add((name, value, limit));

    public void AddTable(ResultTable table) => _sections.Add(table.ToString(ResultFormat.Markdown));

    public void AddNote(string note) => _sections.Add(note);

    public override string ToString()
    {
        var races = ResultTable.Of(
            _races,
            ("work", ColumnType.Text, race => race.Work),
            ("JsonEngine, ms", ColumnType.Number, race => race.Ours),
            ("peer", ColumnType.Text, race => race.Peer),
            ("peer, ms", ColumnType.Number, race => race.Theirs),
            ("times faster", ColumnType.Number, race => Math.Round(race.Theirs / race.Ours, 1)),
            ("target", ColumnType.Text, race =>
                race.Target is { } target ? Invariant($"{target}{(race.Theirs / race.Ours < target ? ", MISSED" : "")}") : null));
        var limits = ResultTable.Of(
            _limits,
            ("measure", ColumnType.Text, limit => limit.Name),
            ("JsonEngine", ColumnType.Number, limit => limit.Value),
            ("at most", ColumnType.Text, limit => Invariant($"{limit.Limit}{(limit.Value > limit.Limit ? ", MISSED" : "")}")));
        string machine = Invariant($"{Environment.ProcessorCount} cores, {(int)VectorWidths.Best}-bit vectors, ")
            + $"{RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}";
        return string.Join(
            "\n\n",
            [
                machine,
                .. new[] { races, limits }.Where(table => table.Count > 0).Select(table => table.ToString(ResultFormat.Markdown)),
                .. _sections,
            ]);
    }

    private sealed record Race(string Work, double Ours, string Peer, double Theirs, double? Target);
}
