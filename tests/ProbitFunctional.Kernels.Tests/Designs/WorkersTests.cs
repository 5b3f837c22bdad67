namespace ProbitFunctional.Kernels.Tests;

public class WorkersTests
{
    [Fact]
    public void The_first_pieces_failure_is_thrown_even_if_a_later_one_fails_sooner()
    {
        using var laterFailed = new ManualResetEventSlim();
        InvalidOperationException error = Assert.Throws<InvalidOperationException>(() => Workers.Run(50, 2, piece =>
        {
            if (piece == 0)
            {
                laterFailed.Wait(TimeSpan.FromSeconds(5));
            }

            laterFailed.Set();
            throw new InvalidOperationException($"piece {piece}");
        }));
        Assert.Equal("piece 0", error.Message);
    }
}
