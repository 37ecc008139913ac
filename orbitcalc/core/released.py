"""The givens and CSV columns that have been released, in their order. Scripts and stored files rely on them.

These lists are a record, and never change. A result that is not here is shown only if it is given, asked
for, or among a command's main results, and a file's column of that name is read only if a row needs it.
"""

GIVENS_1_0 = {
    "circular": """
        altitude radius period speed angular_velocity specific_energy specific_angular_momentum acceleration
        mean_motion semi_major_axis escape_speed energy angular_momentum body body_radius surface_gravity
        mass1 mass2 mass_ratio total_mass reduced_mass mu gravitational_constant
    """,
    "ellipse": """
        eccentricity semi_major_axis periapsis apoapsis period periapsis_altitude apoapsis_altitude
        semi_minor_axis semi_latus_rectum focal_distance directrix area mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio energy
        angular_momentum flight_path_angle true_anomaly radius altitude speed zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed mean_anomaly
        eccentric_anomaly time_since_periapsis body body_radius surface_gravity mass1 mass2 mass_ratio
        total_mass reduced_mass mu gravitational_constant
    """,
    "binary-mass": """
        period semi_major_axis a1 a2 angular_separation parallax distance wobble_angle k1 k2 inclination
        eccentricity mass_function kepler_constant mass1 mass2 mass_ratio total_mass reduced_mass mu
        gravitational_constant
    """,
    "launch": """
        speed max_altitude flight_path_angle zenith_angle altitude radius body body_radius surface_gravity
        mass1 mass2 mass_ratio total_mass reduced_mass mu gravitational_constant
    """,
    "classify": """
        flight_path_angle true_anomaly radius altitude speed zenith_angle radial_speed transverse_speed
        angular_velocity acceleration circular_speed escape_speed mean_anomaly eccentric_anomaly
        time_since_periapsis eccentricity semi_major_axis periapsis apoapsis period periapsis_altitude
        apoapsis_altitude semi_minor_axis semi_latus_rectum focal_distance directrix area mean_motion
        specific_energy specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed
        angular_velocity_ratio energy angular_momentum excess_speed c3 impact_parameter deflection
        asymptote_angle position velocity inclination ascending_node argument_of_periapsis body body_radius
        surface_gravity mass1 mass2 mass_ratio total_mass reduced_mass mu gravitational_constant charge1
        charge2 force_constant
    """,
    "propagate": """
        eccentricity semi_major_axis periapsis apoapsis period periapsis_altitude apoapsis_altitude
        semi_minor_axis semi_latus_rectum focal_distance directrix area mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio energy
        angular_momentum flight_path_angle true_anomaly radius altitude speed zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed mean_anomaly
        eccentric_anomaly time_since_periapsis excess_speed c3 impact_parameter deflection asymptote_angle
        position velocity inclination ascending_node argument_of_periapsis time to_true_anomaly to_radius
        to_altitude body body_radius surface_gravity mass1 mass2 mass_ratio total_mass reduced_mass mu
        gravitational_constant charge1 charge2 force_constant
    """,
    "scatter": """
        impact_parameter deflection periapsis excess_speed energy lab_energy periapsis_altitude lab_deflection
        c3 specific_energy periapsis_speed eccentricity specific_angular_momentum angular_momentum body
        body_radius surface_gravity mass1 mass2 mass_ratio total_mass reduced_mass mu gravitational_constant
        charge1 charge2 force_constant
    """,
    "reduce": """
        mass1 mass2 position1 velocity1 position2 velocity2 spring_constant angular_frequency mass_ratio
        total_mass reduced_mass gravitational_constant
    """,
    "central": """
        energy angular_momentum radius speed flight_path_angle zenith_angle radial_speed transverse_speed time
        reduced_mass mass1 mass2
    """,
    "transfer": """
        from_altitude from_radius to_altitude to_radius via_altitude via_radius plane_change body body_radius
        surface_gravity mass1 mass2 mass_ratio total_mass reduced_mass mu gravitational_constant
    """,
    "lambert": """
        from_position to_position flight_time revolutions body body_radius surface_gravity mass1 mass2
        mass_ratio total_mass reduced_mass mu gravitational_constant
    """,
}
COLUMNS_1_0 = {
    "circular": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy true_anomaly mean_anomaly eccentric_anomaly time_since_periapsis radius
        altitude speed flight_path_angle zenith_angle radial_speed transverse_speed angular_velocity
        acceleration circular_speed escape_speed energy kinetic_energy potential_energy angular_momentum a1 a2
        speed1 speed2
    """,
    "ellipse": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy true_anomaly mean_anomaly eccentric_anomaly time_since_periapsis radius
        altitude speed flight_path_angle zenith_angle radial_speed transverse_speed angular_velocity
        acceleration circular_speed escape_speed energy kinetic_energy potential_energy angular_momentum a1 a2
        speed1 speed2
    """,
    "binary-mass": """
        gravitational_constant mass1 mass2 mass_ratio total_mass reduced_mass force_constant mu eccentricity
        semi_major_axis periapsis apoapsis period mean_motion specific_energy specific_angular_momentum
        inclination speed energy kinetic_energy potential_energy angular_momentum a1 a2 speed1 speed2 parallax
        distance angular_separation wobble_angle k1 k2 mass_function minimum_mass2 kepler_constant
    """,
    "launch": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 impact_parameter deflection asymptote_angle true_anomaly
        mean_anomaly eccentric_anomaly time_since_periapsis radius altitude speed flight_path_angle
        zenith_angle radial_speed transverse_speed angular_velocity acceleration circular_speed escape_speed
        energy kinetic_energy potential_energy angular_momentum a1 a2 speed1 speed2 fate max_altitude
        grazing_speed ground_range flight_time impact_speed time
    """,
    "classify": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant position velocity barycentric_position1
        barycentric_position2 conic bound reason eccentricity semi_major_axis periapsis apoapsis
        periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis focal_distance directrix area
        polar_equation cartesian_equation period mean_motion specific_energy specific_angular_momentum
        areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio minimum_specific_energy
        excess_speed c3 impact_parameter deflection asymptote_angle inclination ascending_node
        argument_of_periapsis eccentricity_vector true_anomaly mean_anomaly eccentric_anomaly
        time_since_periapsis radius altitude speed flight_path_angle zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed energy kinetic_energy
        potential_energy angular_momentum a1 a2 speed1 speed2
    """,
    "propagate": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant position velocity barycentric_position1
        barycentric_position2 conic bound reason eccentricity semi_major_axis periapsis apoapsis
        periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis focal_distance directrix area
        polar_equation cartesian_equation period mean_motion specific_energy specific_angular_momentum
        areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio minimum_specific_energy
        excess_speed c3 impact_parameter deflection asymptote_angle inclination ascending_node
        argument_of_periapsis eccentricity_vector true_anomaly mean_anomaly eccentric_anomaly
        time_since_periapsis radius altitude speed flight_path_angle zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed energy kinetic_energy
        potential_energy angular_momentum a1 a2 speed1 speed2 time to_radius to_altitude to_true_anomaly
        initial_position initial_velocity initial_true_anomaly initial_mean_anomaly initial_eccentric_anomaly
        initial_time_since_periapsis initial_radius initial_altitude initial_speed initial_flight_path_angle
        initial_zenith_angle initial_radial_speed initial_transverse_speed initial_angular_velocity
        initial_acceleration initial_circular_speed initial_escape_speed
    """,
    "scatter": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 lab_energy impact_parameter deflection asymptote_angle
        lab_deflection cross_section capture_impact_parameter velocity_change recoil_angle recoil_energy
        energy kinetic_energy potential_energy angular_momentum a1 a2 speed1 speed2
    """,
    "reduce": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant position1 velocity1 position2 velocity2 position
        velocity barycentric_position1 barycentric_position2 conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 impact_parameter deflection asymptote_angle inclination
        ascending_node argument_of_periapsis eccentricity_vector true_anomaly mean_anomaly eccentric_anomaly
        time_since_periapsis radius altitude speed flight_path_angle zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed energy kinetic_energy
        potential_energy angular_momentum a1 a2 speed1 speed2 cm_position cm_velocity momentum
        lab_kinetic_energy cm_kinetic_energy relative_kinetic_energy lab_angular_momentum cm_angular_momentum
        relative_angular_momentum angular_frequency
    """,
    "central": """
        mass1 mass2 total_mass reduced_mass bound reason periapsis apoapsis period periapsis_speed
        apoapsis_speed excess_speed impact_parameter deflection radius speed flight_path_angle zenith_angle
        radial_speed transverse_speed angular_velocity energy kinetic_energy potential_energy angular_momentum
        time verdict radial_period apsidal_angle precession precession_rate closes outgoing_angle fall_time
        polar_angle force force_exponent force_law potential_zero circular_radius circular_energy
        circular_stable initial_radius initial_speed initial_flight_path_angle
    """,
    "transfer": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant eccentricity semi_major_axis periapsis apoapsis
        period specific_energy specific_angular_momentum periapsis_speed apoapsis_speed flight_time
        from_radius from_altitude from_speed from_circular_speed from_period to_radius to_altitude to_speed
        to_circular_speed to_period burn1 burn2 burn3 delta_v via_radius via_altitude plane_change
        plane_change1 plane_change2 plane_change3 phase_angle synodic_period second_semi_major_axis
        second_eccentricity
    """,
    "lambert": """
        gravitational_constant body_radius mass1 mass2 mass_ratio total_mass reduced_mass charge1 charge2
        force_constant mu surface_gravity spring_constant conic bound reason eccentricity semi_major_axis
        periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis
        focal_distance directrix area polar_equation cartesian_equation period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 impact_parameter deflection asymptote_angle inclination
        ascending_node argument_of_periapsis eccentricity_vector energy angular_momentum flight_time
        from_position from_velocity from_radius from_altitude from_true_anomaly from_speed to_position
        to_velocity to_radius to_altitude to_true_anomaly to_speed revolutions retrograde transfer_angle
    """,
}

# These follow the columns above.
COLUMNS_1_1 = {
    "circular": """
        body_diameter density rotation_period j2 major_axis minor_axis diameter inclination force latitude
        azimuth synchronous_radius spin_speed surface_relative_speed overhead_period node_rate periapsis_rate
        beta_angle sun_anomaly eclipse_time
    """,
    "ellipse": """
        body_diameter density rotation_period j2 major_axis minor_axis inclination argument_of_periapsis force
        latitude azimuth synchronous_radius spin_speed surface_relative_speed overhead_period node_rate
        periapsis_rate beta_angle sun_anomaly eclipse_time
    """,
    "binary-mass": """
        major_axis minimum_mass1
    """,
    "launch": """
        body_diameter density rotation_period j2 major_axis minor_axis inclination argument_of_periapsis force
        latitude azimuth synchronous_radius spin_speed surface_relative_speed overhead_period node_rate
        periapsis_rate beta_angle sun_anomaly eclipse_time
    """,
    "classify": """
        body_diameter density rotation_period j2 major_axis minor_axis force latitude azimuth
        synchronous_radius spin_speed surface_relative_speed overhead_period node_rate periapsis_rate
        beta_angle sun_anomaly eclipse_time
    """,
    "gravity": """
        gravitational_constant body_radius body_diameter mass1 mass2 mass_ratio total_mass reduced_mass
        force_constant mu surface_gravity density schwarzschild_radius radius altitude escape_speed
        potential_energy force depth acceleration2 acceleration1 size tidal_acceleration tidal_force density2
        roche_limit rigid_roche_limit null_point hill_radius sphere_of_influence l1_distance l2_distance
    """,
    "propagate": """
        body_diameter density rotation_period major_axis minor_axis force synchronous_radius
    """,
    "scatter": """
        body_diameter density rotation_period synchronous_radius
    """,
    "reduce": """
        major_axis minor_axis force
    """,
    "central": """
        initial_zenith_angle initial_radial_speed initial_transverse_speed initial_angular_velocity
    """,
    "burn": """
        gravitational_constant body_radius body_diameter mass1 mass2 mass_ratio total_mass reduced_mass
        force_constant mu surface_gravity density rotation_period position velocity conic bound reason
        eccentricity semi_major_axis periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum
        semi_minor_axis major_axis minor_axis focal_distance directrix area period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 impact_parameter deflection asymptote_angle inclination
        ascending_node argument_of_periapsis eccentricity_vector true_anomaly mean_anomaly eccentric_anomaly
        time_since_periapsis radius altitude speed flight_path_angle zenith_angle radial_speed
        transverse_speed angular_velocity acceleration circular_speed escape_speed energy kinetic_energy
        potential_energy force angular_momentum a1 a2 speed1 speed2 synchronous_radius to_velocity to_period
        delta_v plane_change apse_rotation burn_vector prograde outward normal burn_angle direction
        specific_energy_change energy_change isp exhaust_speed wet_mass dry_mass propellant_mass
        propellant_fraction thrust burn_time to_periapsis to_apoapsis to_periapsis_altitude
        to_apoapsis_altitude to_semi_major_axis to_eccentricity to_inclination to_excess_speed
        initial_position initial_velocity initial_true_anomaly initial_mean_anomaly initial_eccentric_anomaly
        initial_time_since_periapsis initial_radius initial_altitude initial_speed initial_flight_path_angle
        initial_zenith_angle initial_radial_speed initial_transverse_speed initial_angular_velocity
        initial_acceleration initial_circular_speed initial_escape_speed initial_bound initial_eccentricity
        initial_semi_major_axis initial_periapsis initial_apoapsis initial_periapsis_altitude
        initial_apoapsis_altitude initial_semi_latus_rectum initial_semi_minor_axis initial_major_axis
        initial_minor_axis initial_focal_distance initial_directrix initial_area initial_period
        initial_mean_motion initial_specific_energy initial_specific_angular_momentum initial_areal_velocity
        initial_periapsis_speed initial_apoapsis_speed initial_angular_velocity_ratio
        initial_minimum_specific_energy initial_inclination initial_ascending_node
        initial_argument_of_periapsis initial_eccentricity_vector initial_energy initial_kinetic_energy
        initial_potential_energy initial_force initial_angular_momentum initial_a1 initial_a2 initial_speed1
        initial_speed2 initial_excess_speed initial_c3 initial_impact_parameter initial_deflection
        initial_asymptote_angle
    """,
    "transfer": """
        body_diameter density rotation_period synchronous_radius spiral current_phase wait_time
        hohmann_delta_v hohmann_flight_time direction specific_energy_change energy_change isp exhaust_speed
        wet_mass dry_mass propellant_mass propellant_fraction thrust burn_time from_periapsis from_apoapsis
        from_periapsis_altitude from_apoapsis_altitude from_semi_major_axis from_eccentricity to_periapsis
        to_apoapsis to_periapsis_altitude to_apoapsis_altitude to_semi_major_axis to_eccentricity
    """,
    "phasing": """
        gravitational_constant body_radius body_diameter mass1 mass2 mass_ratio total_mass reduced_mass
        force_constant mu surface_gravity density rotation_period bound eccentricity semi_major_axis periapsis
        apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum semi_minor_axis major_axis minor_axis
        diameter focal_distance directrix area period mean_motion specific_energy specific_angular_momentum
        areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio minimum_specific_energy radius
        altitude speed transverse_speed angular_velocity acceleration circular_speed escape_speed energy
        angular_momentum synchronous_radius flight_time burn1 burn2 delta_v phase_angle revolutions
        phasing_period phasing_semi_major_axis phasing_periapsis phasing_apoapsis phasing_speed lead_time
        direction isp exhaust_speed wet_mass dry_mass propellant_mass propellant_fraction thrust burn_time
    """,
    "lambert": """
        body_diameter density rotation_period major_axis minor_axis synchronous_radius from_circular_speed
    """,
    "flyby": """
        gravitational_constant body_radius body_diameter mass1 mass2 mass_ratio total_mass reduced_mass
        force_constant mu surface_gravity density rotation_period position velocity conic bound reason
        eccentricity semi_major_axis periapsis apoapsis periapsis_altitude apoapsis_altitude semi_latus_rectum
        semi_minor_axis major_axis minor_axis focal_distance directrix area period mean_motion specific_energy
        specific_angular_momentum areal_velocity periapsis_speed apoapsis_speed angular_velocity_ratio
        minimum_specific_energy excess_speed c3 impact_parameter deflection asymptote_angle velocity_change
        inclination true_anomaly mean_anomaly eccentric_anomaly time_since_periapsis radius altitude speed
        flight_path_angle zenith_angle radial_speed transverse_speed angular_velocity acceleration
        circular_speed escape_speed synchronous_radius planet_mu planet_radius planet_orbit_radius
        planet_speed planet side flyby_radius flyby_altitude flyby_excess_speed flyby_eccentricity
        flyby_deflection flyby_impact_parameter flyby_speed speed_gain initial_true_anomaly
        initial_mean_anomaly initial_eccentric_anomaly initial_time_since_periapsis initial_radius
        initial_altitude initial_speed initial_flight_path_angle initial_zenith_angle initial_radial_speed
        initial_transverse_speed initial_angular_velocity initial_acceleration initial_circular_speed
        initial_escape_speed initial_bound initial_eccentricity initial_semi_major_axis initial_periapsis
        initial_apoapsis initial_periapsis_altitude initial_apoapsis_altitude initial_semi_latus_rectum
        initial_semi_minor_axis initial_major_axis initial_minor_axis initial_focal_distance initial_directrix
        initial_area initial_period initial_mean_motion initial_specific_energy
        initial_specific_angular_momentum initial_areal_velocity initial_periapsis_speed
        initial_apoapsis_speed initial_angular_velocity_ratio initial_minimum_specific_energy
        initial_inclination initial_excess_speed initial_c3 initial_impact_parameter initial_deflection
        initial_asymptote_angle
    """,
    "voyage": """
        gravitational_constant body_radius body_diameter mass1 mass2 mass_ratio total_mass reduced_mass
        force_constant mu surface_gravity density rotation_period position velocity conic eccentricity
        semi_major_axis periapsis apoapsis semi_latus_rectum period specific_energy specific_angular_momentum
        c3 impact_parameter inclination ascending_node argument_of_periapsis eccentricity_vector true_anomaly
        radius speed radial_speed synchronous_radius origin destination depart arrive flight_time from_radius
        from_altitude from_period to_radius to_altitude to_period burn1 burn2 delta_v phase_angle
        synodic_period transfer_angle isp exhaust_speed wet_mass dry_mass propellant_mass propellant_fraction
        thrust burn_time origin_mu origin_radius origin_orbit_radius origin_speed origin_velocity
        origin_period destination_mu destination_radius destination_orbit_radius destination_speed
        destination_velocity destination_period from_periapsis from_apoapsis from_periapsis_altitude
        from_apoapsis_altitude from_semi_major_axis from_eccentricity from_excess_speed injection_speed
        to_periapsis to_apoapsis to_periapsis_altitude to_apoapsis_altitude to_semi_major_axis to_eccentricity
        to_excess_speed stay_time initial_position initial_velocity initial_true_anomaly initial_radius
        initial_speed
    """,
}
