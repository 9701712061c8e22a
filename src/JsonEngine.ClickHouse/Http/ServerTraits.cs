using System.Globalization;
using System.Text;
using System.Text.Json;
using JsonEngine.ClickHouse.Sql;

namespace JsonEngine.ClickHouse.Http;

/// <summary>What a server offers and how its user is set up. Asking for these, not for its version, suits every release.</summary>
internal sealed class ServerTraits
{
    private const string ReadOnly = "readonly";
    private const string MaxQueryBytes = "max_query_size";
    private const string MaxElements = "max_ast_elements";
    private const string MaxExpandedElements = "max_expanded_ast_elements";

    private static readonly string[] Limits = [MaxQueryBytes, MaxElements, MaxExpandedElements];

    // One row, so that no limit on a result can take a part of it.
    private static readonly string Question = $"""
        SELECT groupArray(name), groupArray(value), materialize(currentDatabase()),
            materialize((SELECT count() FROM system.functions WHERE name = 'quantileExactInclusive')) AS quantiles
        FROM system.settings WHERE name IN ({string.Join(", ", NamesToAsk.Select(SqlText.Quote))})
        """;

    private readonly Dictionary<string, string> _settings;

    private ServerTraits(string[] row)
    {
        _settings = Texts(row[0]).Zip(Texts(row[1])).ToDictionary();
        (Database, IsRecent) = (row[2], row[3] != "0");

        static IEnumerable<string> Texts(string array) => JsonElement.Parse(array).EnumerateArray().Select(item => item.ToString());
    }

    /// <summary>The user's default database.</summary>
    public string Database { get; }

    /// <summary>Whether it has <c>quantileExactInclusive</c>, which the releases of 2018 lack.</summary>
    public bool IsRecent { get; }

    /// <summary>Whether the user may change no setting, unless the profile names it as an exception.</summary>
    public bool IsReadOnly => _settings.GetValueOrDefault(ReadOnly) == "1";

    /// <summary>All that the server knows, as the profile may change later. A read-only user sends only those that differ.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> QuerySettings => IsReadOnly ? Unmet : Known(PinnedSettings.ForQueries);

    public IReadOnlyList<KeyValuePair<string, string>> InsertSettings => Known(PinnedSettings.ForInserts);

    private static IEnumerable<string> NamesToAsk =>
        PinnedSettings.ForQueries.Keys.Union(PinnedSettings.ForInserts.Keys).Concat(Limits).Append(ReadOnly);

    private List<KeyValuePair<string, string>> Unmet => Known(PinnedSettings.ForQueries).FindAll(pin => _settings[pin.Key] != pin.Value);

    /// <exception cref="ClickHouseException">The profile would change answers, and may not be overridden.</exception>
    public static async Task<ServerTraits> OfAsync(Server server, CancellationToken cancellation)
    {
        var traits = await AskInSpiteOfProfileAsync(server, cancellation).ConfigureAwait(false);
        if (traits.Unmet is not [_, ..] unmet)
        {
            return traits;
        }

        // A server may refuse a setting, and a proxy may drop it in silence.
        try
        {
            unmet = (await AskAsync(server.With(traits.QuerySettings), cancellation).ConfigureAwait(false))?.Unmet ?? unmet;
        }
        catch (ClickHouseException error) when (ErrorCodes.IsAboutSettings(error.Code))
        {
            throw Unpinnable(server, unmet.Select(Shown), error);
        }

        return unmet.Count == 0 ? traits : throw Unpinnable(server, unmet.Select(Shown), null);

        string Shown(KeyValuePair<string, string> pin) => $"{pin.Key} = {traits._settings[pin.Key]}";
    }

    /// <summary>Whether a query is within the user's limits on its text and tree, with room for the shards' longer form of it.</summary>
    public bool Admits(string sql) =>
        Encoding.UTF8.GetByteCount(sql) < 0.9 * Limit(MaxQueryBytes)
        && sql.AsSpan().Count(',') < 0.8 * Math.Min(Limit(MaxElements), Limit(MaxExpandedElements));

    /// <summary>The settings that a long list of values needs, if the user may send them.</summary>
    public IEnumerable<KeyValuePair<string, string>> RoomFor(string sql)
    {
        string room = SqlText.Digits(Math.Max(4L * Encoding.UTF8.GetByteCount(sql), 1 << 20));
        bool needsRoom = !Admits(sql) || (!IsReadOnly && sql.Length > Limit(MaxElements));
        return needsRoom ? Limits.Select(name => KeyValuePair.Create(name, room)) : [];
    }

    private static async Task<ServerTraits> AskInSpiteOfProfileAsync(Server server, CancellationToken cancellation)
    {
        ClickHouseException? failure = null;
        try
        {
            if (await AskAsync(server, cancellation).ConfigureAwait(false) is { } traits)
            {
                return traits;
            }
        }
        catch (ClickHouseException error) when (ErrorCodes.MayBeOfProfile(error.Code))
        {
            failure = error;
        }

        try
        {
            return await AskAsync(server.With(PinnedSettings.ForAsking), cancellation).ConfigureAwait(false)
                ?? throw new ClickHouseException($"ClickHouse at {server} does not list its settings.", isTransient: true);
        }
        catch (ClickHouseException error) when (ErrorCodes.IsAboutSettings(error.Code))
        {
            throw Unpinnable(server, [$"one of {string.Join(", ", PinnedSettings.ForAsking.Keys)}"], failure ?? error);
        }
        catch (ClickHouseException) when (failure is not null)
        {
            throw failure;
        }
    }

    private static async Task<ServerTraits?> AskAsync(Server server, CancellationToken cancellation) =>
        await server.AskAsync(Question, cancellation).ConfigureAwait(false) is [[_, _, _, _] row]
            && new ServerTraits(row) is var traits && traits._settings.ContainsKey(PinnedSettings.SyncShards)
            ? traits
            : null;

    private static ClickHouseException Unpinnable(Server server, IEnumerable<string> settings, ClickHouseException? refusal) => new(
        $"The user's profile on ClickHouse at {server} sets {string.Join(", ", settings)}, which can change an answer, and it cannot be "
        + $"overridden. Take that out of the profile, or let the user change it, as readonly = 2 does. {refusal?.Message}".TrimEnd(),
        isTransient: false,
        refusal?.Code,
        refusal);

    private List<KeyValuePair<string, string>> Known(Dictionary<string, string> pins) =>
        [.. pins.Where(pin => _settings.ContainsKey(pin.Key))];

    // Zero is no limit.
    private double Limit(string name) =>
        double.TryParse(_settings.GetValueOrDefault(name), CultureInfo.InvariantCulture, out double limit) && limit > 0
            ? limit
            : double.PositiveInfinity;
}
