namespace JsonEngine.Testing;

/// <summary>Rows whose shape changes along the file, so that segments differ in storage type, dictionary and missing values.</summary>
internal static class RandomRows
{
    public static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static readonly string[] Words =
        ["", "a", "A", "ab", "chat", "Chat", "chatter", "it's", "back\\slash", "é", "É", "日本語", "🙂", "\uFFFD", "tab\tline\n", "100%_"];

    public static readonly long[] Extremes =
        [
            long.MinValue, long.MinValue + 1, -(1L << 53) - 1, int.MinValue, -1, 0, 255, 256,
            65_535, 65_536, int.MaxValue, 1L << 31, 1L << 53, (1L << 53) + 1, long.MaxValue,
        ];

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public static List<Specimen> Make(int seed, int count)
    {
        var random = new Random(seed);
        List<Specimen> rows = [];
        while (rows.Count < count)
        {
            double[] presence = [.. Enumerable.Range(0, 12).Select(_ => random.Pick(0, 0.5, 0.9, 1, 1))];
            int spread = random.Pick(3, 300, 70_000), words = random.Next(1, Words.Length + 1);
            bool isWhole = random.Next(2) == 0;
            for (int run = random.Next(1, (count / 3) + 2); run > 0 && rows.Count < count; run--)
            {
                bool Has(int column) => random.NextDouble() < presence[column];
                string Word() => Words[random.Next(words)];
                rows.Add(new Specimen
                {
                    Id = rows.Count,
                    At = Has(0) ? Start.AddSeconds(rows.Count * 7).AddTicks(isWhole ? 0 : random.NextInt64(TimeSpan.TicksPerHour)) : null,
                    Small = Has(1) ? random.Next(isWhole ? 0 : -3, 6) : null,
                    Medium = Has(2) ? random.Next(spread) : null,
                    Extreme = Has(3) ? random.Pick(Extremes) : null,
                    Amount = Has(4) ? isWhole ? random.Next(spread) : (random.Next(-spread, spread) / 8.0) + random.Pick(0, 0.1) : null,
                    Flag = Has(5) ? random.Next(3) > 0 : null,
                    Kind = Has(6) ? Word() : null,
                    Label = Has(7) ? Word() + random.Next(spread) : null,
                    Level = Has(8) ? (SpecimenLevel)random.Next(3) : null,
                    Inner = Has(9) ? new() { Score = random.Next(101) / 100.0, Name = Has(6) ? Word() : null } : null,
                    Tags = Has(10) ? [.. Enumerable.Range(0, random.Next(4)).Select(_ => Word())] : null,
                    Steps = Has(11)
                        ? [.. Enumerable.Range(0, random.Next(3))
                            .Select(_ => new SpecimenStep { Name = Word(), Cost = Has(1) ? random.Next(9) : null })]
                        : null,
                });
            }
        }

        return rows;
    }

    public static string ToJsonl(IEnumerable<Specimen> rows) => string.Concat(rows.Select(row => row.ToJson() + "\n"));
}
