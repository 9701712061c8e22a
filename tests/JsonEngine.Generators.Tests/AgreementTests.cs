namespace JsonEngine.Generators.Tests;

/// <summary>Generated code against the run-time validator, on valid events and on many near misses.</summary>
public sealed class AgreementTests
{
    [Theory]
    [MemberData(nameof(Fixtures.Names), MemberType = typeof(Fixtures))]
    public void Examples_are_written_back_equal_as_JSON(string schema) =>
        Assert.All(Fixtures.ExamplesOf(schema), Fixtures.Types[schema].AssertRoundTrips);

    [Theory]
    [MemberData(nameof(Fixtures.Names), MemberType = typeof(Fixtures))]
    public void Mutated_events_get_the_verdict_of_the_run_time_validator(string schema)
    {
        var type = Fixtures.Types[schema];
        string[] examples = Fixtures.ExamplesOf(schema);
        var random = new Random(5);
        int proven = 0, refused = 0;
        for (int i = 0; i < 3000; i++)
        {
            string json = Mutations.Mutate(examples[i % examples.Length], random);
            if (type.Schema.Validator.IsValid(json))
            {
                type.AssertRoundTrips(json);
            }

            if (type.TryRead(json) is { } reading)
            {
                Assert.True(type.Schema.Validator.Validate(reading.Json).SequenceEqual(reading.Errors), reading.Json);
                proven += reading.IsProvenValid ? 1 : 0;
                refused += reading.Errors.Count > 0 ? 1 : 0;
            }
        }

        Assert.True(proven > 0 && refused > 0, $"{proven} events were proven valid and {refused} refused.");
    }
}
