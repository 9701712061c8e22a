using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;
using Rows = System.Collections.Generic.IEnumerable<JsonEngine.Testing.Specimen>;

namespace JsonEngine.Testing;

/// <summary>An expression of the text syntax, and its meaning for a record.</summary>
/// <param name="Text">How it is written.</param>
/// <param name="Value">What it gives.</param>
/// <param name="IsLocalOnly">Whether a server may refuse it.</param>
internal sealed record TextTerm<T>(string Text, Func<Specimen, T> Value, bool IsLocalOnly = false)
{
    public TextTerm<object?> Boxed => new(Text, row => Value(row), IsLocalOnly);

    public TextTerm<TResult> Then<TResult>(string text, Func<T, TResult> change, bool isLocalOnly = false) =>
        new(text, row => change(Value(row)), IsLocalOnly || isLocalOnly);
}

/// <summary>Queries of the functions that only the text syntax has, each with its meaning in LINQ to Objects.</summary>
internal sealed class RandomTextQuery(int seed)
{
    private static readonly string[] Zones = ["UTC", "Europe/Berlin", "America/Los_Angeles", "Asia/Kolkata"];

    private readonly Random _random = new(seed);
    private readonly TimeZoneInfo _zone = TimeZoneInfo.FindSystemTimeZoneById(Zones[seed % Zones.Length]);

    public RandomQuery Make()
    {
        var condition = Condition(2);
        var query = _random.Pick(Selected, Selected, Grouped, Grouped, Unnested)();
        return new(
            $"text query {seed} in {_zone.Id}: where {condition.Text}, {query.Description}",
            Linq: null,
            rows => query.Expected([.. rows.Where(condition.Value)]),
            text => query.Text!(text.WithTimeZone(_zone).Filter(condition.Text)),
            query.IsLocalOnly || condition.IsLocalOnly);
    }

    private static TextTerm<T> Either<T>(TextTerm<T> a, TextTerm<T> b) =>
        new($"coalesce({a.Text}, {b.Text})", r => a.Value(r) ?? b.Value(r), a.IsLocalOnly || b.IsLocalOnly);

    private static T? At<T>(IReadOnlyList<T>? list, int index) =>
        list is null ? default : list.ElementAtOrDefault(index < 0 ? list.Count + index : index);

    private RandomQuery Selected()
    {
        TextTerm<object?>[] terms = [Any(), Any()];
        return new(
            $"select {terms[0].Text}, {terms[1].Text}",
            Linq: null,
            rows => rows.Select(r => (object?[])[r.Id, .. terms.Select(term => term.Value(r))]),
            q => q.Select("id", $"{terms[0].Text} as a", $"{terms[1].Text} as b"),
            terms.Any(term => term.IsLocalOnly));
    }

    private RandomQuery Grouped()
    {
        var (key, value, rank) = (Any(), Any(), Integer(1));
        Dictionary<string, string> metrics = new()
        {
            ["first"] = $"first({value.Text})",
            ["last"] = $"last({value.Text})",
            ["least"] = $"arg_min({value.Text}, {rank.Text})",
            ["most"] = $"arg_max({value.Text}, {rank.Text})",
        };
        return new(
            $"by {key.Text}: picks of {value.Text} by {rank.Text}",
            Linq: null,
            rows => rows.GroupBy(key.Value)
                .Select(group => (object?[])[group.Key, .. Picks([.. group.Where(r => value.Value(r) is not null)])]),
            q => q.GroupBy([$"{key.Text} as key"], metrics),
            key.IsLocalOnly || value.IsLocalOnly || rank.IsLocalOnly);

        IEnumerable<object?> Picks(List<Specimen> rows)
        {
            var ranked = rows.FindAll(r => rank.Value(r) is not null);
            return new[] { rows.FirstOrDefault(), rows.LastOrDefault(), ranked.MinBy(rank.Value), ranked.MaxBy(rank.Value) }
                .Select(r => r is null ? null : value.Value(r));
        }
    }

    private RandomQuery Unnested()
    {
        var outer = Any();
        return new(
            $"each tag of each step, with {outer.Text}",
            Linq: null,
            (Rows rows) => from r in rows
                           from step in r.Steps ?? []
                           where step.Cost != r.Small
                           from tag in r.Tags ?? []
                           select new[] { r.Id, step.Name, tag, outer.Value(r) },
            q => q.Unnest("steps").Filter("cost != small").Unnest("tags").Select("id", "name", "value", $"{outer.Text} as outer"),
            outer.IsLocalOnly);
    }

    private TextTerm<object?> Any() => _random.Next(4) switch
    {
        0 => Integer(2).Boxed,
        1 => Number(2).Boxed,
        2 => Text(2).Boxed,
        _ => Time(2).Boxed,
    };

    private TextTerm<T> Choose<T>(Func<int, TextTerm<T>> make, int depth)
    {
        var (condition, a, b) = (Condition(depth - 1), make(depth - 1), make(depth - 1));
        return _random.Pick(
            Either(a, b),
            new(
                $"if({condition.Text}, {a.Text}, null)",
                r => condition.Value(r) ? a.Value(r) : default!, condition.IsLocalOnly || a.IsLocalOnly),
            new(
                $"if({condition.Text}, {a.Text}, {b.Text})",
                r => condition.Value(r) ? a.Value(r) : b.Value(r),
                condition.IsLocalOnly || a.IsLocalOnly || b.IsLocalOnly));
    }

    private TextTerm<bool> Condition(int depth)
    {
        string pattern = _random.Pick(@"^[a-c]", @"(?i)chat\d*$", @"[13]{2}|é", "^$");
        return _random.Next(depth == 0 ? 2 : 8) switch
        {
            0 => new("flag", r => r.Flag == true),
            1 => new("id % 3 != 0", r => r.Id % 3 != 0),
            2 or 3 when Integer(depth - 1) is var a => a.Then($"{a.Text} > 2", value => value > 2),
            4 when Text(depth - 1) is var a =>
                a.Then($"{a.Text} matches '{pattern}'", text => text is not null && Regex.IsMatch(text, pattern), true),
            5 when Any() is var a => a.Then($"{a.Text} is not null", value => value is not null),
            6 => new("coalesce(flag, small > 1)", r => r.Flag ?? r.Small > 1),
            _ => new("if(small > 1, flag, true)", r => !(r.Small > 1) || r.Flag == true),
        };
    }

    private TextTerm<long?> Integer(int depth)
    {
        int index = _random.Next(-3, 3);
        return _random.Next(depth == 0 ? 4 : 7) switch
        {
            0 => new("small", r => r.Small),
            1 => new("extreme", r => r.Extreme),
            2 => new(Invariant($"steps[{index}].cost"), r => At(r.Steps, index)?.Cost),
            3 => new("7", _ => 7),
            4 when Integer(depth - 1) is var a => a.Then($"abs({a.Text})", value => value < 0 ? unchecked(-value) : value),
            _ => Choose(Integer, depth),
        };
    }

    private TextTerm<double?> Number(int depth) => _random.Next(depth == 0 ? 3 : 9) switch
    {
        0 => new("amount", r => r.Amount),
        1 => new("coalesce(small, 0.5)", r => r.Small ?? 0.5),
        2 => new("(at - time('2026-01-01T00:00:00Z'))", r => (r.At - RandomRows.Start)?.TotalSeconds),
        3 when Number(depth - 1) is var a => a.Then($"abs({a.Text})", value => value < 0 ? -value : value),
        4 when Number(depth - 1) is var a =>
            a.Then($"round({a.Text})", value => value is null ? null : (double?)Math.Round((decimal)value, MidpointRounding.AwayFromZero)),
        5 => new(
            "round(medium / 8, 2)",
            r => r.Medium is null ? null : (double?)Math.Round(r.Medium.Value / 8m, 2, MidpointRounding.AwayFromZero)),
        6 when Text(depth - 1) is var a =>
            a.Then(
                $"number({a.Text})",
                text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : (double?)null, true),
        _ => Choose(Number, depth),
    };

    private TextTerm<string?> Text(int depth)
    {
        int index = _random.Next(-3, 3);
        return _random.Next(depth == 0 ? 4 : 11) switch
        {
            0 => new("kind", r => r.Kind),
            1 => new("label", r => r.Label),
            2 => new(Invariant($"tags[{index}]"), r => At(r.Tags, index)),
            3 => new("'chat'", _ => "chat"),
            4 when Text(depth - 1) is var a => a.Then($"lower({a.Text})", text => text?.ToLowerInvariant(), true),
            5 when Text(depth - 1) is var a => a.Then($"upper({a.Text})", text => text?.ToUpperInvariant(), true),
            6 when Text(depth - 1) is var a => a.Then(
                $@"extract({a.Text}, '\D(\d\d?)')",
                    text => Regex.Match(text ?? "", @"\D(\d\d?)") is { Success: true } m ? m.Groups[1].Value : null, true),
            7 when Integer(depth - 1) is var a => a.Then($"text({a.Text})", value => value?.ToString(CultureInfo.InvariantCulture)),
            _ => Choose(Text, depth),
        };
    }

    private TextTerm<DateTimeOffset?> Time(int depth)
    {
        int days = _random.Pick(1, 59, 87, 297, 400);
        string unit = _random.Pick("hour", "day", "week", "month", "quarter", "year");
        return _random.Next(depth == 0 ? 3 : 9) switch
        {
            0 => new("at", r => r.At),
            1 => new($"(at + {days}d)", r => r.At?.AddDays(days)),
            2 when _random.Pick(1L, 1000, 1_000_000, 1_000_000_000) is var perSecond =>
                new(
                    $"time((1767225600 + medium * 600) * {perSecond})",
                    r => r.Medium is { } n ? RandomRows.Start.AddMinutes(10 * n) : null),
            3 when Time(depth - 1) is var a => a.Then($"time(text({a.Text}))", time => time, true),
            4 or 5 or 6 when Time(depth - 1) is var a => a.Then($"date_trunc('{unit}', {a.Text})", time => StartOf(unit, time)),
            _ => Choose(Time, depth),
        };
    }

    // None of these zones changes its clocks at midnight.
    private DateTimeOffset? StartOf(string unit, DateTimeOffset? time)
    {
        var local = TimeZoneInfo.ConvertTime(time.GetValueOrDefault(RandomRows.Start), _zone);
        var day = unit switch
        {
            "week" => local.Date.AddDays(-(((int)local.DayOfWeek + 6) % 7)),
            "month" => new DateTime(local.Year, local.Month, 1),
            "quarter" => new DateTime(local.Year, ((local.Month - 1) / 3 * 3) + 1, 1),
            "year" => new DateTime(local.Year, 1, 1),
            _ => local.Date,
        };
        return time is null ? null
            : unit == "hour" ? new DateTimeOffset(day.AddHours(local.Hour), local.Offset)
            : new DateTimeOffset(day, _zone.GetUtcOffset(day));
    }
}
