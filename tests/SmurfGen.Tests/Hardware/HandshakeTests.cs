namespace SmurfGen.Tests.Hardware;

/// <summary>Rows are busy_o, done_o and result_o.</summary>
public class HandshakeTests
{
    private static readonly string Inputs = Icarus.Inputs(9, 14);

    [FactNeeding("iverilog")]
    public void DoneRisesAfterExactlyTheStreamLengthAndHolds()
    {
        Smurf smurf = Compile();
        int count = smurf.RunMachine(9, 14)[0];
        int[][] rows = Icarus.Script(
            smurf, $"show; {Inputs} pulse; show; repeat (15) tick; show; tick; show; {Icarus.Inputs(0, 0)} repeat (99) tick; show; pulse; show;");
        Assert.Equal([[0, 0, 0], [1, 0, 0], [1, 0, rows[2][2]], [0, 1, count], [0, 1, count], [1, 0, 0]], rows);
    }

    [FactNeeding("iverilog")]
    public void AStartWhileBusyBeginsAgainOnAnyClock()
    {
        Smurf smurf = Compile();
        int[][] rows = Icarus.Script(smurf, string.Concat(Enumerable.Range(0, 18).Select(delay =>
            $"{Icarus.Inputs(15, 15)} pulse; repeat ({delay}) tick; {Inputs} pulse; repeat (15) tick; if (done) show; tick; show;")));
        Assert.Equal(Enumerable.Repeat<int[]>([0, 1, smurf.RunMachine(9, 14)[0]], 18), rows);
    }

    [TheoryNeeding("iverilog")]
    [InlineData(false)]
    [InlineData(true)]
    public void ResetClearsEveryOutputAndNeedsAClockOnlyIfSynchronous(bool asynchronous)
    {
        Smurf smurf = Compile(asynchronous ? ", AsyncReset = true" : "");
        int[][] rows = Icarus.Script(
            smurf,
            $"{Inputs} pulse; repeat (9) tick; rst_n = 0; show; tick; show; rst_n = 1; pulse; repeat (16) tick; show;");
        Assert.Equal(asynchronous ? 0 : 1, rows[0][0]);
        Assert.Equal([[0, 0, 0], [0, 1, smurf.RunMachine(9, 14)[0]]], rows[1..]);
    }

    private static Smurf Compile(string more = "") =>
        Examples.Distance.Compile("Verilog = true, StreamLength = 16, Gate = SmurfGate.SigmaDelta" + more);
}
