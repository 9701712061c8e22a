using JsonEngine.Input;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using static System.FormattableString;

namespace JsonEngine.Querying.Text;

/// <summary>One run of a text query: what its expressions are bound with, and what there is to warn of once it has ended.</summary>
internal sealed class QueryContext(TextSettings settings)
{
    public const string TimeFormatAdvice =
        "Times that are not ISO 8601 need their format named, as day and month could swap: " +
        "pass --time-format, or set ReadOptions.TimeFormat";

    private readonly List<string> _warnings = [];
    private readonly OrderedDictionary<(string Function, string Operand), Failures> _failures = [];
    private readonly OrderedDictionary<string, TextSample> _samples = [];
    private readonly OrderedDictionary<string, Failures> _losses = [];
    private readonly List<(Failures Failures, QueryException Error)> _demands = [];

    public TextSettings Settings => settings;

    /// <summary>The same for all of the query.</summary>
    public long Now { get; } = DateTime.UtcNow.Ticks;

    public QueryEngine? Engine { get; init; }

    public RunSettings RunSettings { get; init; } = RunSettings.Default;

    public KeptText KeptText { get; init; }

    /// <summary>Whether only the keys that the query names were inferred, so that having no column does not make the input empty.</summary>
    public bool IsNarrowed { get; init; }

    public bool IsRemote => Engine?.IsRemote == true;

    public bool MayWarn => _warnings.Count + _failures.Count + _losses.Count + _samples.Count > 0;

    public void Warn(string message) => _warnings.Add(message);

    /// <summary>The one tally of a conversion, however often the query has it.</summary>
    public Failures FailuresOf(string function, Expr operand) =>
        _failures.TryGetValue((function, $"{operand}"), out var known) ? known : _failures[(function, $"{operand}")] = new();

    /// <summary>The tally of the values that one spelling of a key loses to another.</summary>
    public Failures LossesOf(string path) => _losses.TryGetValue(path, out var known) ? known : _losses[path] = new();

    /// <summary>Makes it an error if the conversion fails for every value.</summary>
    public void DemandSuccess(Failures failures, QueryException error) => _demands.Add((failures, error));

    /// <summary>A value that is to be put in order. If it is a column of text, the run notices when that is a mistake.</summary>
    public Expr Ordered(Expr value) => value.Type.IsText() && !IsRemote
        && value is ColumnRef { Column.Field: { AllowedValues: null, IsAlwaysMissing: false } }
            or Element or JsonPart or Extract or Coalesce
            ? new OrderedText(value, _samples.TryGetValue($"{value}", out var known) ? known : _samples[$"{value}"] = new())
            : value;

    /// <summary>To be called when the last row has been given.</summary>
    public IReadOnlyList<string> Conclude()
    {
        if (_demands.Find(demand => demand.Failures is { Count: > 0, HasSuccesses: false }).Error is { } error)
        {
            throw error;
        }

        var failed = from tally in _failures
                     where tally.Value.Count > 0
                     select Describe(tally.Key.Function, tally.Key.Operand, tally.Value);
        var misordered = from sample in _samples
                         let function = sample.Value.Conversion
                         where function is not null
                         select $"{sample.Key} is text, so it is ordered alphabetically, but it holds {function}s. " +
                             $"To order it by value, write {function}({sample.Key}).";
        var lost = from tally in _losses
                   where tally.Value.Count > 0
                   select Invariant($"In {tally.Value.Count} of the rows, {Excerpt.Quote(tally.Key)} is both a dotted and a nested key, ") +
                       "with different values. The nested one counts.";
        return [.. _warnings.Concat(lost).Concat(failed).Concat(misordered).Distinct()];
    }

    private static string Describe(string function, string operand, Failures failures) =>
        (failures.Count == 1
            ? $"1 value of {operand} is not a {function} and was read as null: "
            : Invariant($"{failures.Count} values of {operand} are not {function}s and were read as null, such as "))
        + $"{string.Join(", ", failures.Examples)}."
        + (function == "time" && !failures.HasSuccesses ? $" {TimeFormatAdvice}. To compare it as text, write text({operand})." : "");
}
