using System.Text;

namespace JsonEngine.Tests.Validation;

/// <summary>Inputs that would take a naive validator hours finish here at once, so none of these tests needs a clock.</summary>
public class ValidatorResourceTests
{
    private const string Schema = """
        {"required":["id"],"minProperties":1,"x-references":[{"from":"/id","to":"/all/*"}],"dependencies":{"id":["at"]},
         "patternProperties":{"^x-":{"$ref":"#"}},"propertyNames":{"maxLength":9},
         "properties":{
           "id":{"pattern":"^[a-zé]+$","minLength":3},"at":{"format":"date-time"},"link":{"format":"uri"},"mail":{"format":"email"},
           "score":{"oneOf":[{"type":"null"},{"type":"number","maximum":1,"multipleOf":0.01}]},
           "all":{"uniqueItems":true,"minItems":1,"contains":{"enum":[{"a":1}]}}}}
        """;

    private const string Document = """
        {"id":"caf\u00e9","at":"2026-01-31T09:30:00+01:00","link":"http://[::1]/a","mail":"a@b.c","score":7,"score":0.25,
         "all":["café",{"a":1.0},[2]],"x-more":{"id":"abc","at":"2026-01-31T09:30:00Z","all":["abc",{"a":1}]}}
        """;

    [Fact]
    public void A_valid_document_allocates_nothing()
    {
        var validator = SchemaValidator.FromText(Schema);
        byte[] json = Encoding.UTF8.GetBytes(Document);
        Assert.Empty(validator.Validate(json));

        // The least of several rounds, as a collection elsewhere may empty the array pool during one.
        long least = Enumerable.Range(0, 20).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            bool isValid = validator.IsValid(json) && validator.Validate(json).Count == 0 && validator.IsValid(Document);
            return isValid ? GC.GetAllocatedBytesForCurrentThread() - before : -1;
        });

        Assert.Equal(0, least);
    }

    [Fact]
    public void Threads_share_a_validator()
    {
        var validator = SchemaValidator.FromText(Schema);

        Parallel.For(
            0, 5_000, i => Assert.Equal(i % 2, validator.Validate(i % 2 == 0 ? Document : Document.Replace("0.25", $"{i + 1}")).Count));
    }

    [Fact]
    public void A_pattern_with_nested_repeats_is_decided() => Assert.Contains(
        "does not match",
        Assert.Single(SchemaValidator.FromText("""{"pattern":"^(a+)+$"}""").Validate($"\"{new string('a', 100_000)}!\"")).Message);

    [Fact]
    public void A_pattern_that_must_backtrack_runs_out_of_time_and_fails_even_under_not() => Assert.Contains(
        "took too long",
        Assert.Single(SchemaValidator.FromText("""{"not":{"pattern":"^(?=a)(a|aa)+$"}}""").Validate($"\"{new string('a', 200)}!\"")).Message);

    [Fact]
    public void Recursive_alternatives_are_not_tried_again_at_every_level()
    {
        var validator =
            SchemaValidator.FromText("""{"type":"array","anyOf":[{"items":{"$ref":"#"},"minItems":2},{"items":{"$ref":"#"}}]}""");

        Assert.True(validator.IsValid(new string('[', 64) + new string(']', 64)));
        Assert.NotEmpty(validator.Validate(new string('[', 64) + "1" + new string(']', 64)));
    }

    [Fact]
    public void Large_containers_are_not_compared_pair_by_pair()
    {
        string members = string.Join(',', Enumerable.Range(0, 100_000).Select(i => $"\"{i}\":{i}"));
        var validator = SchemaValidator.FromText("""{"uniqueItems":true}""");

        Assert.True(validator.IsValid($"[{string.Join(',', Enumerable.Range(0, 200_000))}]"));
        Assert.False(validator.IsValid($"[{{{members}}},{{{members},{members}}}]"));
    }
}
