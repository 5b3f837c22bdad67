namespace ProbitFunctional

open System
open System.Numerics

/// SplitMix64, from Steele, Lea and Flood (2014), "Fast splittable pseudorandom number generators". It is a value:
/// splitting gives two new generators and leaves it as it was.
[<Struct>]
type internal Generator = { seed: uint64; gamma: uint64 }

module internal Generator =
    /// 2⁶⁴ over the golden ratio, made odd.
    [<Literal>]
    let private GoldenGamma = 0x9e3779b97f4a7c15UL

    /// Stafford's thirteenth mix.
    let inline mix (bits: uint64) : uint64 =
        let once = (bits ^^^ (bits >>> 30)) * 0xbf58476d1ce4e5b9UL
        let twice = (once ^^^ (once >>> 27)) * 0x94d049bb133111ebUL
        twice ^^^ (twice >>> 31)

    /// An odd increment whose bits alternate often enough, by MurmurHash3's mix.
    let private mixGamma (bits: uint64) : uint64 =
        let once = (bits ^^^ (bits >>> 33)) * 0xff51afd7ed558ccdUL
        let twice = (once ^^^ (once >>> 33)) * 0xc4ceb9fe1a85ec53UL
        let odd = (twice ^^^ (twice >>> 33)) ||| 1UL

        if BitOperations.PopCount(odd ^^^ (odd >>> 1)) < 24 then
            odd ^^^ 0xaaaaaaaaaaaaaaaaUL
        else
            odd

    let ofSeed (seed: uint64) : Generator = { seed = seed; gamma = GoldenGamma }

    /// The generator to go on with, and an independent one.
    let split (generator: Generator) : struct (Generator * Generator) =
        let first = generator.seed + generator.gamma
        let second = first + generator.gamma

        struct ({ generator with seed = second },
                {
                    seed = mix first
                    gamma = mixGamma second
                })

    /// The independent generator that splitting gives after it has been done so many times.
    let branch (index: int) (generator: Generator) : Generator =
        let struct (_, child) =
            split
                { generator with
                    seed = generator.seed + 2UL * uint64 index * generator.gamma
                }

        child

/// One generator's numbers, in order. Each step makes its own and drops it, so the step stays pure.
[<Sealed>]
type internal Variates(generator: Generator) =
    let mutable seed = generator.seed

    member _.Bits() : uint64 =
        seed <- seed + generator.gamma
        Generator.mix seed

    /// Strictly between 0 and 1.
    member this.Uniform() : float =
        (float (int64 (this.Bits() >>> 12)) + 0.5) * (1.0 / 4503599627370496.0)

    /// Standard normal values, by Marsaglia's polar method.
    member this.Normals(count: int) : float[] =
        let normals = Array.zeroCreate count
        let mutable filled = 0

        while filled < count do
            let u = 2.0 * this.Uniform() - 1.0
            let v = 2.0 * this.Uniform() - 1.0
            let square = u * u + v * v

            if square < 1.0 then
                let factor = sqrt (-2.0 * log square / square)
                normals[filled] <- u * factor

                if filled + 1 < count then
                    normals[filled + 1] <- v * factor

                filled <- filled + 2

        normals

    /// A chi-squared value, by Marsaglia and Tsang's (2000) method for the gamma distribution.
    member this.ChiSquared(degreesOfFreedom: float) : float =
        if degreesOfFreedom < 2.0 then
            this.ChiSquared(degreesOfFreedom + 2.0)
            * this.Uniform() ** (2.0 / degreesOfFreedom)
        else
            let d = degreesOfFreedom / 2.0 - 1.0 / 3.0
            let z = (this.Normals 1)[0]
            let root = 1.0 + z / sqrt (9.0 * d)
            let v = root * root * root

            if v > 0.0 && log (this.Uniform()) < 0.5 * z * z + d * (1.0 - v + log v) then
                2.0 * d * v
            else
                this.ChiSquared degreesOfFreedom

    /// The same numbers for a user's proposal, which can pass them to MathNet's distributions.
    member this.AsRandom() : Random =
        // Random derives its other methods from these. The seed only keeps anything left over repeatable.
        { new Random(int (this.Bits())) with
            member _.Sample() = this.Uniform()

            member _.Next() =
                int (this.Uniform() * float Int32.MaxValue)
        }
