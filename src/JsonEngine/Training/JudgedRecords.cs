using JsonEngine.Input;

namespace JsonEngine.Training;

/// <summary>Reads the valid comparisons, or comparisons and training samples, of an input.</summary>
internal sealed class JudgedRecords(InputSet input, string channel, ReadOptions options)
{
    public static readonly string ComparisonsFile = InputPaths.ChannelOf(ComparisonResult.Schema.Name);
    public static readonly string SamplesFile = InputPaths.ChannelOf(TrainingSample.Schema.Name);

    private readonly RecordReader _reader = new(input, channel, options) { DecodesLegacyText = true };
    private bool _lastWasSample;

    public ReadReport Report => _reader.Report;

    /// <summary>Reads comparisons. A training sample is an error, whose message ends with the purpose given.</summary>
    public IEnumerable<ComparisonResult> Comparisons(string purpose) => Select(
        comparison => comparison,
        _ => throw new JsonEngineException($"{input.Description} holds training samples, but only comparisons can give {purpose}."));

    public IEnumerable<T> Select<T>(Func<ComparisonResult, T> ofComparison, Func<TrainingSample, T> ofSample)
    {
        bool foundAny = false;
        foreach (var record in _reader.Read())
        {
            if (Parse(record) is { } parsed)
            {
                foundAny = true;
                yield return parsed is ComparisonResult comparison ? ofComparison(comparison) : ofSample((TrainingSample)parsed);
            }
        }

        // Nothing but bad lines means the wrong file, which must not pass for an empty result.
        if (!foundAny && Report.BadLines is [var first, ..])
        {
            throw new JsonEngineException(
                $"{input.Description} holds no valid comparison or training sample. Line {first.Line}: {first.Cause}");
        }

        Report.Publish(options);
    }

    // The typed record is what is validated, so a null for an optional field, as pandas writes one, costs no line.
    private static object? TryParse<T>(ReadOnlySpan<byte> json)
        where T : IEvent<T>
    {
        try
        {
            return T.Parse(json) is var record && record.Validate().Count == 0 ? record : null;
        }
        catch (JsonEngineException)
        {
            return null;
        }
    }

    private object? Parse(InputRecord record)
    {
        // A failed attempt throws, which is slow, so the kind of the last record is tried first.
        var json = record.Json.Span;
        object? parsed = _lastWasSample
            ? TryParse<TrainingSample>(json) ?? TryParse<ComparisonResult>(json)
            : TryParse<ComparisonResult>(json) ?? TryParse<TrainingSample>(json);
        if (parsed is not null)
        {
            _lastWasSample = parsed is TrainingSample;
            return parsed;
        }

        var asComparison = ComparisonResult.Schema.Validator.Validate(json);
        var asSample = TrainingSample.Schema.Validator.Validate(json);
        var errors = asSample.Count < asComparison.Count ? asSample : asComparison;
        _reader.Reject(record, errors.Count > 0 ? errors[0].ToString() : "A number is too large for its field.");
        return null;
    }
}
