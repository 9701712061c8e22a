using System.Diagnostics.Metrics;
using System.Text.Json.Serialization.Metadata;
using JsonEngine.Configuration;
using JsonEngine.Pricing;
using JsonEngine.Privacy;
using JsonEngine.Storage;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace JsonEngine;

/// <summary>
/// The settings of a collector and an aggregator. Each property has the key of the same name in snake case, under <c>json_engine</c>.
/// They are read once, when a collector or an aggregator is created.
/// </summary>
public sealed class JsonEngineOptions
{
    /// <summary>Whether anything is recorded. If not, nothing is opened or written, and every call still works.</summary>
    public bool Enabled { get; set; } = true;

    /// <summary>Whether collecting an invalid event throws, after it has been logged, counted and kept in <c>rejected.jsonl</c>.</summary>
    public bool StrictValidation { get; set; }

    /// <summary>Whether events are checked against their schemas.</summary>
    public ValidationOptions Validation { get; } = new();

    /// <summary>Where and how events are written.</summary>
    public OutputOptions Output { get; } = new();

    /// <summary>How statistics are computed.</summary>
    public AggregationOptions Aggregation { get; } = new();

    /// <summary>How training samples are made from comparisons.</summary>
    public TrainingOptions Training { get; } = new();

    /// <summary>What is removed from the strings and keys of each event, before it is validated or written anywhere.</summary>
    public RedactionOptions Redaction { get; } = new();

    /// <summary>The prices of model calls. By default, <see cref="PriceList.BuiltIn"/>. Its key holds the path of a file.</summary>
    public PriceList? PriceList { get; set; }

    /// <summary>Rewrites the JSON text of each payload, after <see cref="Redaction"/>. It is set in code only.</summary>
    public Redactor? Redact { get; set; }

    /// <summary>Serializes inputs and outputs of your own types: usually a <c>JsonSerializerContext</c>. It is set in code only.</summary>
    public IJsonTypeInfoResolver? Payloads { get; set; }

    /// <summary>Where warnings and errors are logged. It is set in code only.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    /// <summary>The clock for flush intervals, daily rolls, retention and windows. It is set in code only.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;

    /// <summary>Creates the collector's meter. Without one it has a meter of its own. It is set in code only.</summary>
    public IMeterFactory? MeterFactory { get; set; }

    internal bool Aggregates => Enabled && Aggregation.Enabled && Output.Channels.AggregatedStats.Enabled;

    /// <summary>Whether a host disposes the collector. It has nobody to throw to, and must be able to stop.</summary>
    internal bool IsHosted { get; set; }

    internal Disk Disk { get; set; } = Disk.Real;

    /// <summary>Reads a JSON file whose one key is <c>json_engine</c>. What it leaves out keeps its default.</summary>
    /// <exception cref="JsonEngineException">The file is not JSON, or has an unknown key or a senseless value.</exception>
    public static JsonEngineOptions FromFile(string path)
    {
        string text = File.ReadAllText(path);
        try
        {
            var options = new JsonEngineOptions();
            OptionsBinder.BindFile(Setting.FromJson(text), options);
            options.Validate();
            return options;
        }
        catch (JsonEngineException error)
        {
            throw new JsonEngineException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>Reads the <c>json_engine</c> section of an application's configuration, or the section that is passed.</summary>
    /// <exception cref="JsonEngineException">The section has an unknown key or a senseless value.</exception>
    public static JsonEngineOptions FromConfiguration(IConfiguration configuration)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        var options = new JsonEngineOptions();
        OptionsBinder.Bind(configuration, options);
        options.Validate();
        return options;
    }

    internal void Validate() => OptionsRules.Check(this);
}
