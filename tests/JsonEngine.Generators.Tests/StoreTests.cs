using Clinic;

namespace JsonEngine.Generators.Tests;

/// <summary>Generated stores against the records that were put into them.</summary>
public sealed class StoreTests
{
    private static readonly Order[] Orders = [.. Fixtures.ExamplesOf("order").Select(json => Order.Parse(json))];

    [Fact]
    public void A_store_gives_back_every_kind_of_property()
    {
        var withoutUnknownKeys = Orders.Select(order => order with
        {
            AdditionalProperties = null,
            Lines = [.. order.Lines.Select(line => line with { AdditionalProperties = null })],
        });

        Assert.Equal(withoutUnknownKeys, OrderStore.FromRecords(Orders).ToList());
    }

    [Fact]
    public void Unions_cycles_and_awkward_names_come_back_too()
    {
        var visits = Fixtures.ExamplesOf("pydantic").Select(json => Visit.Parse(json)).ToList();
        var trees = Fixtures.ExamplesOf("call_tree").Select(json => CallTree.Parse(json)).ToList();
        var steps = Fixtures.ExamplesOf("agent_step").Select(json => AgentStep.Parse(json)).ToList();
        var awkward = Fixtures.ExamplesOf("awkward").Select(json => Awkward.Parse(json)).ToList();

        Assert.Equal(visits, VisitStore.FromRecords(visits).ToList());
        Assert.Equal(trees, CallTreeStore.FromRecords(trees).ToList());
        Assert.Equal(steps, AgentStepStore.FromRecords(steps).ToList());
        Assert.Equal(awkward, AwkwardStore.FromRecords(awkward).ToList());
    }

    [Fact]
    public void Handles_reach_the_columns_within_and_after_objects_and_lists()
    {
        var store = OrderStore.FromRecords(Orders);

        Assert.Equal(Orders.Count(e => e.Total.Currency == Currency.Eur), store.Where(e => e.Total.Currency == Currency.Eur).Count());
        Assert.Equal(Orders.Sum(e => e.Total.Amount), store.Sum(e => e.Total.Amount));
        Assert.Equal([Orders[1].Id], store.Where(e => e.Lines.Any(line => line.Price.Amount > 4)).Select(e => e.Id).ToList());
        Assert.Equal([Orders[1].Due], store.Where(e => e.Gift == true && e.Priority == 2).Select(e => e.Due).ToList());
        Assert.Equal([Orders[2].Link], store.Where(e => e.Currencies.Contains(Currency.Eur)).Select(e => e.Link).ToList());
    }

    [Fact]
    public void The_store_of_a_union_has_the_columns_of_all_its_cases()
    {
        var store = AgentStepStore.FromRecords(Fixtures.ExamplesOf("agent_step").Select(json => AgentStep.Parse(json)));

        Assert.Equal(["search"], store.Where(step => step.Type == "action" && step.Cost.Amount == 2).Select(step => step.Tool).ToList());
    }
}
