using JsonEngine.Input;

namespace JsonEngine.Training;

/// <summary>Reads the valid comparisons, or comparisons and training samples, of an input.</summary>
internal sealed class JudgedRecords(InputSet input, string channel, ReadOptions options)
{
    public static readonly string ComparisonsFile = InputPaths.ChannelOf(ComparisonResult.Schema.Name);
    public static readonly string SamplesFile = InputPaths.ChannelOf(TrainingSample.Schema.Name);

    private readonly RecordReader _reader = new(input, channel, options) { DecodesLegacyText = true };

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
            throw new JsonEngineException($"{input.Description} holds no valid comparison or training sample. Line {first.Line}: {first.Cause}");
        }

        Report.Publish(options);
    }

    private object? Parse(InputRecord record)
    {
        var json = record.Json.Span;
        string cause;
        try
        {
            var asComparison = ComparisonResult.Schema.Validator.Validate(json);
            if (asComparison.Count == 0)
            {
                return ComparisonResult.Parse(json);
            }

            var asSample = TrainingSample.Schema.Validator.Validate(json);
            if (asSample.Count == 0)
            {
                return TrainingSample.Parse(json);
            }

            cause = (asSample.Count < asComparison.Count ? asSample : asComparison)[0].ToString();
        }
        catch (JsonEngineException exception)
        {
            cause = exception.Message;
        }

        _reader.Reject(record, cause);
        return null;
    }
}
