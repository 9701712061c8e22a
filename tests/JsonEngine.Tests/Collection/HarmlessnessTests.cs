using JsonEngine.Tests.Storage;

namespace JsonEngine.Tests.Collection;

/// <summary>The ways in which an application keeps going when its telemetry cannot.</summary>
public sealed class HarmlessnessTests : CollectorTest
{
    [Fact]
    public async Task CollectOrDrop_drops_where_Collect_would_wait_and_recording_resumes_with_the_disk()
    {
        Options.Output.MaxBufferBytes = 2000;
        await using DataCollector collector = Open();
        Disk.Fault = Fault.Full;

        int[] accepted = [.. Enumerable.Range(0, 100).Where(number => collector.CollectOrDrop(Call(number)).IsAccepted)];
        Assert.Equal(100 - accepted.Length, collector.Statistics.Dropped);
        Assert.InRange(accepted.Length, 1, 20);

        Disk.Fault = Fault.None;
        await collector.FlushAsync();
        Assert.True(collector.CollectOrDrop(Call(100)).IsAccepted);
        await collector.FlushAsync();
        Assert.Equal([.. accepted, 100], StoredNumbers());
    }

    [Fact]
    public async Task Less_free_space_than_the_buffer_holds_is_used()
    {
        await using DataCollector collector = Open();
        Disk.Fault = Fault.Full;
        CollectCalls(collector, 0, 900);
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());

        Disk.Writing = () => Disk.Fault = new FileInfo(EventsPath).Length < 30_000 ? Fault.None : Fault.Full;
        await Wait.UntilAsync(() => collector.Statistics.Written > 0);
        await Assert.ThrowsAsync<IOException>(() => collector.FlushAsync());
        Assert.InRange(collector.Statistics.Written, 100, 899);

        Disk.Writing = () => Disk.Fault = Fault.None;
        await Wait.UntilAsync(() => collector.Statistics is { Written: 900, WriteError: null });
        Assert.Equal(Enumerable.Range(0, 900), StoredNumbers());
        Assert.Single(Log, message => message.StartsWith("Error: Cannot write", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_degraded_start_keeps_events_until_the_directory_can_be_written()
    {
        Options.Output.BasePath = Path.Combine(Temp.Write("taken", ""), "data");
        Assert.Throws<IOException>(Open);

        Options.Output.StartDegraded = true;
        await using DataCollector collector = Open();
        Assert.Contains("taken is a file", collector.Statistics.WriteError!.Message);
        CollectCalls(collector, 0, 2);

        File.Delete(Temp.PathOf("taken"));
        Time.Advance(TimeSpan.FromSeconds(1));
        await collector.FlushAsync();
        Assert.Null(collector.Statistics.WriteError);
        Assert.Equal(2, Stored.Lines(collector.Directory, "events.jsonl").Length);
    }

    [Fact]
    public async Task Switched_off_nothing_is_opened_and_every_call_works()
    {
        (Options.Enabled, Options.StrictValidation, Options.Output.BasePath) = (false, true, Temp.PathOf("data"));
        await using (DataCollector collector = Open())
        await using (var aggregator = new MetricsAggregator(Options))
        {
            CollectResult[] results =
            [
                collector.Collect(Call(1)), collector.CollectOrDrop(Call(-1)), await collector.CollectAsync(Comparison(1)),
                collector.CollectEngineExecution("nonsense"),
            ];
            await collector.FlushAsync();
            await aggregator.RunOnceAsync();

            Assert.All(results, result => Assert.Equal(CollectStatus.Disabled, result.Status));
            Assert.Equal(new CollectorStatistics(), collector.Statistics);
        }

        Assert.Empty(Directory.GetFileSystemEntries(Temp.Path));
    }

    [Theory]
    [InlineData("\"0600\"", 0b110_000_000)]
    [InlineData("664", 0b110_110_100)]
    public async Task Every_file_with_events_has_the_configured_mode(string configured, int expected)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no modes.");
            return;
        }

        var options = JsonEngineOptions.FromFile(Temp.Write("c.json", $$$"""
            {"json_engine": {"output": {"file_mode": {{{configured}}}, "rolling": {"max_bytes": 400, "compression": "gzip"} } } }
            """));
        options.Output.BasePath = Temp.PathOf("data");
        await using (var collector = DataCollector.Open(options))
        {
            CollectCalls(collector, 0, 5);
            collector.Collect(Call(-1));
        }

        string[] files = Directory.GetFiles(Temp.PathOf("data"));
        Assert.Equal(4, files.Length);
        foreach (string file in files)
        {
            Assert.Equal((file, (UnixFileMode)expected), (file, File.GetUnixFileMode(file)));
        }
    }

    [Theory]
    [InlineData(""" "output": {"file_mode": "rw"} """, "output.file_mode must be permissions in octal")]
    [InlineData(""" "output": {"file_mode": "0440"} """, "output.file_mode must be permissions that let the owner read and write")]
    [InlineData(""" "redaction": {"rules": ["phones"]} """, "redaction.rules.0 must be one of api_keys")]
    [InlineData(""" "redaction": {"patterns": ["("]} """, "redaction.patterns.0 cannot be used")]
    [InlineData(""" "price_list": "absent.json" """, "price_list cannot be used")]
    public void A_senseless_setting_names_its_key(string setting, string message)
    {
        string path = Temp.Write("c.json", $"{{\"json_engine\":{{{setting}}}}}");

        Assert.Contains(message, Assert.Throws<JsonEngineException>(() => JsonEngineOptions.FromFile(path)).Message);
    }

    [Theory]
    [InlineData("a,b\n1,2", "3,4", null)]
    [InlineData("a,b\n1,2", "{}", null)]
    [InlineData("[INFO] started", "{}", null)]
    [InlineData("void Main()\n{", "}", null)]
    [InlineData("\"a\",\"b", "c", null)]
    [InlineData("a,b\n1,\0\0", "3,4", "1,\0\0")]
    public void Appending_keeps_a_last_line_of_text_that_lacks_only_its_line_break(string before, string line, string? torn)
    {
        string path = Temp.Write("notes.csv", before);

        AtomicFile.AppendLines(path, line);

        Assert.Equal(torn is null ? $"{before}\n{line}\n" : $"{before[..^torn.Length]}{line}\n", File.ReadAllText(path));
        Assert.Equal(torn is not null, File.Exists(path + ".torn"));
    }
}
